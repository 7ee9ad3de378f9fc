// What define-record-type expands to. A record may have more fields than its type names; the
// printer leaves those out.
#include <fmt/format.h>

#include "interp/builtins/data/data.h"
#include "interp/print/atom_printer.h"
#include "interp/print/printer.h"

namespace graft::interp {
namespace {

Value make_record_type(Symbol name, Value field_names) {
  std::vector<Value> names;
  if (field_names.is<Vector>()) {
    const auto& vector = field_names.as<Vector>();
    names.assign(vector.slots(), vector.slots() + vector.size());
  } else {
    for (ListWalk walk(field_names); walk.has_more(); walk.advance()) names.push_back(walk.item());
  }
  for (const Value field : names) Argument<Symbol>::from(field);
  return make<RecordType>(Value::symbol(name), make_row<Vector>(names).value()).value();
}

Value make_record(const RecordType& type, Rest fields) {
  auto& record = allocate<Record>(1 + fields.size());
  record.slots()[0] = type.value();
  std::copy(fields.begin(), fields.end(), record.slots() + 1);
  return record.value();
}

bool is_record_of(Value value, Value type) {
  return value.is<Record>() && value.as<Record>()[0] == type;
}

[[noreturn]] void throw_wrong_record(Value value, const RecordType& type, Value caller) {
  std::string message;
  print(message, caller, PrintStyle::display);
  const std::string_view name = plain_name(type);
  const char* article = name.find_first_of("aeiouAEIOU") == 0 ? "an" : "a";
  Error error(fmt::format("{}: expected {} {}, got", message, article, name), {value});
  if (value.is<Record>() && value.as<Record>()[0].as<RecordType>().name == type.name) {
    error.notes.emplace_back("each evaluation of define-record-type makes a new type");
  }
  throw error;
}

Record& checked_record(Value value, const RecordType& type, Index k, Value caller) {
  if (!is_record_of(value, type.value())) throw_wrong_record(value, type, caller);
  auto& record = value.as<Record>();
  if (k + 1 >= record.size()) throw_bad_index(k, Record::description, record.size() - 1);
  return record;
}

Value record_ref(Value value, const RecordType& type, Index k, Value accessor) {
  return checked_record(value, type, k, accessor)[k + 1];
}
void record_set(Value value, const RecordType& type, Index k, Value item, Value modifier) {
  checked_record(value, type, k, modifier).set(k + 1, item);
}

// For a type whose records are known by a number, and whose other fields are nobody's business.
void print_by_first_field(RecordType& type) {
  write_slot(&type, type.field_names, make_vector(1, Value::boolean(false)));
}

constexpr Primitive table[] = {
    primitive<make_record_type>(
        "(%make-record-type name field-names)",
        "Returns a new record type. FIELD-NAMES is a list or vector of symbols."),
    primitive<print_by_first_field>(
        "(%print-by-first-field! type)",
        "Has the records of TYPE print only their first field, without its name."),
    primitive<make_record>("(%record type field ...)", "Returns a new record of TYPE."),
    primitive<is_record_of>("(%record? obj type)", "Returns #t if OBJ is a record of TYPE."),
    primitive<record_ref>("(%record-ref record type k accessor-name)",
                          "Returns field K of RECORD, counting from 0."),
    primitive<record_set>("(%record-set! record type k obj modifier-name)",
                          "Stores OBJ in field K of RECORD."),
};

}  // namespace

PrimitiveTable record_primitives() { return table; }

}  // namespace graft::interp
