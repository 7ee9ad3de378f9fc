// What the primitives on pairs, vectors, strings, records, boxes and tables access.
#pragma once

#include <optional>

#include "interp/tools/search/director.h"

namespace graft::interp::search {

// Tells the director what a primitive is about to access. Its arguments have not been checked yet.
using Footprint = void (*)(Director& director, Rest arguments);

struct NamedFootprint {
  std::string_view names;  // With a space between each two.
  Footprint footprint;     // Null for none.
};
std::optional<Footprint> find_named(std::span<const NamedFootprint> rows, std::string_view name);

// One that is not known is taken to read its arguments, and if its name ends in !, to write the
// first.
Footprint footprint_on_data(const Primitive& primitive);

// Writes the part of the first argument that the third and fourth give, if they are there.
void write_from_third(Director& director, Rest arguments);

// Reads all that can be reached from the arguments.
void read_deeply(Director& director, Rest arguments);

}  // namespace graft::interp::search
