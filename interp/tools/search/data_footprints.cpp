#include "interp/tools/search/data_footprints.h"

#include <unordered_set>

#include "interp/builtins/data/hash_table.h"

namespace graft::interp::search {
namespace {

using Access = Director::Access;

constexpr std::size_t car_part = 0;
constexpr std::size_t cdr_part = 1;

std::size_t length_of(Value sequence) {
  const bool is_sequence =
      sequence.is<Vector>() || sequence.is<String>() || sequence.is<Bytevector>();
  return is_sequence ? sequence.header().length() : 0;
}

std::size_t index_at(Rest arguments, std::size_t position, std::size_t otherwise) {
  const bool is_given = position < arguments.size() && arguments[position].is_fixnum() &&
                        arguments[position].as_fixnum() >= 0;
  return is_given ? arguments[position].as_fixnum() : otherwise;
}

void access_range(Director& director, Value sequence, std::size_t start, std::size_t end,
                  Access access) {
  if (access == Access::read ? !director.watches_reads_of(sequence) : !director.has_plan()) return;
  for (std::size_t i = start; i < std::min(end, length_of(sequence)); ++i) {
    director.access_slot(sequence, i, access);
  }
}

// ---- Pairs.

template <std::size_t part, Access access>
void access_pair(Director& director, Rest arguments) {
  if (director.has_plan() && arguments[0].is_pair())
    director.access_slot(arguments[0], part, access);
}

// cadr and its kin.
void follow_path(Director& director, Rest arguments) {
  if (!director.watches_reads_of(arguments[0])) return;
  const std::string_view name = Machine::current().running.primitive()->name();
  Value pair = arguments[0];
  for (std::size_t i = name.size() - 2; i > 0 && pair.is_pair() && director.has_plan(); --i) {
    director.access_slot(pair, name[i] == 'a' ? car_part : cdr_part, Access::read);
    pair = name[i] == 'a' ? car(pair) : cdr(pair);
  }
}

// Calls `visit` with each pair, and reads its cdr unless that returns false. A cycle ends it.
template <class Visit>
void walk_list(Director& director, Value list, Visit visit) {
  Value landmark = Value::nil();
  for (std::size_t count = 1; director.has_plan() && list.is_pair() && list != landmark; ++count) {
    if (!visit(list)) return;
    director.access_slot(list, cdr_part, Access::read);
    if ((count & (count - 1)) == 0) landmark = list;
    list = cdr(list);
  }
}

void read_spine(Director& director, Rest arguments) {
  if (!director.watches_reads_of(arguments[0])) return;
  walk_list(director, arguments[0], [](Value /*pair*/) { return true; });
}

// list-ref and its kin.
template <bool has_element, Access access>
void count_along(Director& director, Rest arguments) {
  std::size_t left = index_at(arguments, 1, 0);
  walk_list(director, arguments[0], [&](Value pair) {
    if (left == 0 && has_element) director.access_slot(pair, car_part, access);
    return left-- > 0;
  });
}

// memq, assq and their kin. The search is followed as far as eqv? would take it.
template <bool has_keys, bool compares_contents>
void search_list(Director& director, Rest arguments) {
  if (compares_contents) read_deeply(director, arguments.first(1));
  walk_list(director, arguments[1], [&](Value pair) {
    director.access_slot(pair, car_part, Access::read);
    Value item = car(pair);
    if (has_keys && item.is_pair()) {
      director.access_slot(item, car_part, Access::read);
      item = car(item);
    }
    if (compares_contents) read_deeply(director, {&item, 1});
    return item != arguments[0];
  });
}

// ---- Vectors, strings and bytevectors.

template <Access access>
void access_element(Director& director, Rest arguments) {
  const std::size_t index = index_at(arguments, 1, SIZE_MAX - 1);
  access_range(director, arguments[0], index, index + 1, access);
}

template <Access access, std::size_t start_position>
void access_part(Director& director, Rest arguments) {
  access_range(director, arguments[0], index_at(arguments, start_position, 0),
               index_at(arguments, start_position + 1, SIZE_MAX), access);
}

// (to at from [start [end]])
void copy_part(Director& director, Rest arguments) {
  const std::size_t at = index_at(arguments, 1, 0);
  const std::size_t end = index_at(arguments, 4, length_of(arguments[2]));
  const std::size_t start = std::min(end, index_at(arguments, 3, 0));
  access_range(director, arguments[2], start, end, Access::read);
  access_range(director, arguments[0], at, at + (end - start), Access::write);
}

template <Access access>
void access_all(Director& director, Value sequence) {
  access_range(director, sequence, 0, SIZE_MAX, access);
  walk_list(director, sequence, [&](Value pair) {
    director.access_slot(pair, car_part, access);
    return true;
  });
}

void read_each(Director& director, Rest arguments) {
  for (const Value argument : arguments) access_all<Access::read>(director, argument);
}

void read_all_but_last(Director& director, Rest arguments) {
  if (!arguments.empty()) read_each(director, arguments.first(arguments.size() - 1));
}

void write_first(Director& director, Rest arguments) {
  read_each(director, arguments);
  if (!arguments.empty()) access_all<Access::write>(director, arguments[0]);
}

// ---- Records, boxes and tables.

// (record type k ...)
template <Access access>
void access_field(Director& director, Rest arguments) {
  if (!director.has_plan() || !arguments[0].is<Record>()) return;
  director.access_slot(arguments[0], index_at(arguments, 2, 0) + 1, access);
}

template <Access access>
void access_box(Director& director, Rest arguments) {
  if (director.has_plan() && arguments[0].is<Box>()) director.access_slot(arguments[0], 0, access);
}

void compare_and_swap(Director& director, Rest arguments) {
  const bool swaps = arguments[0].is<Box>() && arguments[0].as<Box>().get() == arguments[1];
  (swaps ? access_box<Access::atomic_write> : access_box<Access::atomic_read>)(director, arguments);
}

// A table is one cell, since the order of its entries depends on that of all changes.
template <Access access>
void access_table(Director& director, Rest arguments) {
  if (!director.has_plan() || !arguments[0].is<Record>()) return;
  director.access_table(arguments[0], access);
}

// (table key ...)
template <Access access>
void access_table_at_key(Director& director, Rest arguments) {
  access_table<access>(director, arguments);
  const HashTable::Keys keys = Argument<HashTable>::from(arguments[0]).keys();
  if (keys == HashTable::Keys::equal || keys == HashTable::Keys::string)
    read_deeply(director, arguments.subspan(1, 1));
}

void read_entry(Director& director, Rest /*arguments*/) {
  if (director.has_plan()) director.access_table(std::nullopt, Access::atomic_read);
}

void have_effect(Director& director, Rest /*arguments*/) { director.note_effect(); }

constexpr NamedFootprint by_name[] = {
    {"eq? eqv? not boolean=? symbol=? identity-hash cons list make-list vector make-vector string "
     "make-string bytevector make-bytevector box void vector-length string-length "
     "bytevector-length "
     "symbol->string %record %record? %make-record-type %make-table %place-code %values-check "
     "%values-ref %values-tail %signature %sign-as-program!",
     nullptr},
    {"gensym %new-signature %renew-signature!", have_effect},
    {"equal? equal-hash", read_deeply},

    {"set-car!", access_pair<car_part, Access::write>},
    {"set-cdr!", access_pair<cdr_part, Access::write>},
    {"list? length", read_spine},
    {"append", read_all_but_last},
    {"list-tail", count_along<false, Access::read>},
    {"list-ref", count_along<true, Access::read>},
    {"list-set!", count_along<true, Access::write>},
    {"memq memv", search_list<false, false>},
    {"assq assv", search_list<true, false>},
    {"%member", search_list<false, true>},
    {"%assoc", search_list<true, true>},

    {"vector-ref string-ref bytevector-u8-ref", access_element<Access::read>},
    {"vector-set! string-set! bytevector-u8-set!", access_element<Access::write>},
    {"vector->list vector->string vector-copy string->vector string->list string-copy substring "
     "string->utf8 utf8->string bytevector-copy",
     access_part<Access::read, 1>},
    {"vector-fill! string-fill!", write_from_third},
    {"vector-copy! string-copy! bytevector-copy!", copy_part},

    {"%record-ref", access_field<Access::read>},
    {"%record-set!", access_field<Access::write>},
    {"unbox", access_box<Access::atomic_read>},
    {"set-box! box-fetch-and-add!", access_box<Access::atomic_write>},
    {"box-compare-and-swap!", compare_and_swap},
    {"%table-place", access_table_at_key<Access::atomic_read>},
    {"%table-set! %table-delete!", access_table_at_key<Access::atomic_write>},
    {"%entry-removed? %own-change? %value-seen", read_entry},
};

bool is_path_of_pairs(std::string_view name) {
  return name.size() > 2 && name.front() == 'c' &&
         name.find_first_not_of("ad", 1) == name.size() - 1 && name.back() == 'r';
}

}  // namespace

std::optional<Footprint> find_named(std::span<const NamedFootprint> rows, std::string_view name) {
  for (const auto& [names, footprint] : rows) {
    for (std::size_t at = names.find(name); at != std::string_view::npos;
         at = names.find(name, at + 1)) {
      const std::size_t end = at + name.size();
      if ((at == 0 || names[at - 1] == ' ') && (end == names.size() || names[end] == ' '))
        return footprint;
    }
  }
  return std::nullopt;
}

Footprint footprint_on_data(const Primitive& primitive) {
  const std::string_view name = primitive.name();
  if (const std::optional<Footprint> named = find_named(by_name, name)) return *named;
  if (is_path_of_pairs(name)) return follow_path;
  if (name.starts_with("%table-")) {
    return primitive.is_pure ? access_table<Access::atomic_read>
                             : access_table<Access::atomic_write>;
  }
  const bool tests_type = name.ends_with('?') && primitive.max_arguments == 1;
  if (tests_type || name.starts_with("char")) return nullptr;
  return primitive.is_pure ? read_each : write_first;
}

void write_from_third(Director& director, Rest arguments) {
  access_part<Access::write, 2>(director, arguments);
}

void read_deeply(Director& director, Rest arguments) {
  if (!director.has_plan()) return;
  std::vector<Value> pending;
  std::unordered_set<Word> seen;
  const auto reach = [&](Value value) {
    if (value.is_pointer() && seen.insert(value.bits()).second) pending.push_back(value);
  };
  std::ranges::for_each(arguments, reach);
  while (!pending.empty()) {
    const Value object = pending.back();
    pending.pop_back();
    access_range(director, object, 0, SIZE_MAX, Access::read);
    if (object.is_pair()) {
      for (const std::size_t part : {car_part, cdr_part})
        director.access_slot(object, part, Access::read);
      reach(car(object));
      reach(cdr(object));
    } else if (object.is<Vector>()) {
      std::ranges::for_each(object.as<Vector>().elements(), reach);
    } else if (object.is<Box>()) {
      director.access_slot(object, 0, Access::atomic_read);
      reach(object.as<Box>().get());
    } else if (object.is<Record>()) {
      const auto& record = object.as<Record>();
      for (std::size_t i = record[0].as<RecordType>().field_names.as<Vector>().size(); i > 0; --i) {
        director.access_slot(object, i, Access::read);
        reach(record[i]);
      }
    }
  }
}

}  // namespace graft::interp::search
