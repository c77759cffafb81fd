// The fast path of the FlatZinc reader, for the items that compilers ordinarily write.
//
// It accepts a subset of flatzinc.lark and words no error. At an item outside that subset it stops,
// and the Lark parser takes that item. The commonest items go straight into the Builder's lists, if
// they plainly pass its checks; all others go through the Builder's methods.

#include <nanobind/nanobind.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace nb = nanobind;
using std::string_view;

namespace {

// Thrown at anything outside the subset.
struct Irregular {};

void require(bool condition) {
  if (!condition)
    throw Irregular{};
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

// Tokens. Every method leaves the cursor at the start of a token. The text ends with a zero byte.
class Cursor {
public:
  Cursor(const char *start, const char *end) : at_(start), end_(end) { advance_to(start); }

  const char *position() const { return at_; }
  char peek() const { return *at_; }
  // From `start` to the end of the last token taken.
  string_view since(const char *start) const { return {start, taken_}; }

  bool take(string_view mark) {
    if (!looking_at(mark))
      return false;
    advance_to(at_ + mark.size());
    return true;
  }

  bool take_word(string_view word) {
    return looking_at(word) && !continues_word(at_[word.size()]) && take(word);
  }

  string_view word() {
    require(is_letter(*at_));
    const char *start = at_, *end = at_;
    while (continues_word(*end))
      ++end;
    advance_to(end);
    return since(start);
  }

  // Takes a decimal integer, if that is what comes next.
  std::optional<int64_t> take_integer() {
    int64_t value = 0;
    const auto [end, error] = std::from_chars(at_, end_, value);
    const bool goes_on = continues_word(*end) || (end[0] == '.' && end[1] != '.');
    if (error != std::errc{} || goes_on)
      return std::nullopt;
    advance_to(end);
    return value;
  }

  // Takes a float with a decimal point, if that is what comes next.
  std::optional<double> take_float() {
    const char *end = at_ + (*at_ == '-');
    const auto digits = [&] {
      const char *start = end;
      while (is_digit(*end))
        ++end;
      return end != start;
    };
    if (!digits() || *end++ != '.' || !digits())
      return std::nullopt;
    if (*end == 'e' || *end == 'E') {
      end += 1 + (end[1] == '-' || end[1] == '+');
      require(digits());
    }
    double value = 0;
    require(std::from_chars(at_, end, value).ec == std::errc{});
    advance_to(end);
    return value;
  }

  int64_t integer() {
    auto value = take_integer();
    require(value.has_value());
    return *value;
  }

  void skip_string() {
    const char *end = at_ + 1;
    for (; *end != '"'; ++end) {
      if (*end == '\\')
        ++end;
      require(*end != '\n' && *end != '\0');
    }
    advance_to(end + 1);
  }

  // Skips from an opening bracket to its partner.
  void skip_group(size_t max_nesting) {
    std::string closers;
    do {
      const char c = *at_;
      if (c == '"') {
        skip_string();
        continue;
      }
      require(c != ';' && c != '\'' && c != '/' && c != '\0');
      if (c == '(' || c == '[' || c == '{') {
        closers.push_back(c == '(' ? ')' : c == '[' ? ']' : '}');
        require(closers.size() <= max_nesting);
      } else if (c == ')' || c == ']' || c == '}') {
        require(c == closers.back());
        closers.pop_back();
      }
      advance_to(at_ + 1);
    } while (!closers.empty());
  }

private:
  static bool continues_word(char c) { return is_letter(c) || is_digit(c); }
  bool looking_at(string_view mark) const { return string_view(at_, end_).starts_with(mark); }

  void advance_to(const char *next) {
    for (at_ = taken_ = next;; ++at_) {
      if (*at_ == '%')
        at_ = std::find(at_, end_, '\n');
      if (*at_ != ' ' && *at_ != '\n' && *at_ != '\t' && *at_ != '\r')
        return;
    }
  }

  const char *at_, *end_, *taken_ = nullptr;
};

// A set of the types that a value has, or that a place admits. A variable is its kind shifted left.
// Floats are kOther, which no place admits, so that the Builder sees them all.
using Types = unsigned;
constexpr Types kBool = 1, kInt = 2, kSet = 4, kOther = 64, kArray = 128;
constexpr int kVariableShift = 3;

Types kind_named(string_view kind) {
  return kind == "bool" ? kBool : kind == "int" ? kInt : kind == "set" ? kSet : 0;
}

Types admitted(string_view kind, bool is_variable, bool is_array) {
  const Types types = kind_named(kind);
  return types | (is_variable ? types << kVariableShift : 0) | (is_array ? kArray : 0);
}

bool fits(Types found, Types wanted) { return !(found & ~wanted) && !((found ^ wanted) & kArray); }

struct Value {
  nb::object object;
  Types types = 0;
};

struct Signature {
  nb::object name;
  std::vector<Types> arguments; // empty if the name is unknown
  std::vector<size_t> same_length;
};

struct Annotations {
  string_view text;
  nb::object defines = nb::none();
  bool plain = true; // nothing in them needs the Builder
};

nb::object imported(const char *module, const char *name) {
  return nb::module_::import_(module).attr(name);
}

class Scanner {
public:
  Scanner(nb::handle builder, nb::str text, const nb::bytes &ascii, size_t position, size_t line)
      : builder_(builder), text_(std::move(text)), begin_(ascii.c_str()), item_(begin_ + position),
        line_(line), in_(item_, begin_ + ascii.size()) {}

  nb::tuple run() {
    try {
      for (;;) {
        line_ += std::count(item_, in_.position(), '\n');
        item_ = in_.position();
        if (in_.peek() == '\0')
          break;
        item();
      }
    } catch (const Irregular &) {
    }
    return nb::make_tuple(item_ - begin_, line_);
  }

private:
  void item() {
    if (in_.take_word("constraint"))
      return constraint();
    if (in_.take_word("solve"))
      return solve();
    if (!in_.take_word("predicate"))
      return declaration();
    in_.word();
    require(in_.peek() == '(');
    in_.skip_group(max_nesting_);
    require(in_.take(";"));
  }

  void constraint() {
    const Signature &signature = signature_of(in_.word());
    const std::vector<Types> &wanted = signature.arguments;
    require(in_.take("("));
    nb::list arguments;
    size_t count = 0;
    bool plain = true;
    do {
      const Value argument = expression();
      arguments.append(argument.object);
      plain &= count < wanted.size() && fits(argument.types, wanted[count]);
      ++count;
    } while (in_.take(","));
    require(in_.take(")"));
    const Annotations notes = annotations();
    require(in_.take(";"));

    plain &= notes.plain && count == wanted.size();
    const auto length = [&](size_t position) { return nb::len(nb::object(arguments[position])); };
    for (size_t position : signature.same_length)
      plain = plain && length(position) == length(signature.same_length[0]);
    if (!plain)
      return delegate("constrain", signature.name, arguments, str(notes.text));
    const nb::tuple fields =
        nb::make_tuple(signature.name, nb::tuple(arguments), line_, notes.defines, str(notes.text));
    // This skips the named tuple's own constructor, which is written in Python.
    constraints_.append(new_tuple_(constraint_type_, fields));
  }

  void declaration() {
    std::optional<int64_t> length;
    if (in_.take_word("array")) {
      require(in_.take("[") && in_.integer() == 1 && in_.take(".."));
      length = std::max<int64_t>(0, in_.integer());
      require(in_.take("]") && in_.take_word("of"));
    }
    const bool is_variable = in_.take_word("var");
    const auto [kind, domain] = base_type();
    require(in_.take(":"));
    const nb::str name = str(in_.word());
    const Annotations notes = annotations();
    const Value value = in_.take("=") ? expression() : Value{nb::none()};
    require(in_.take(";"));

    if (notes.plain && !names_.contains(name)) {
      if (value.object.is_none() && is_variable && !length && (kind == "int" || kind == "bool")) {
        const nb::object variable = variable_type_(
            variables_.size(), name, kind == "int" ? int_ : bool_, domain, line_, str(notes.text));
        variables_.append(variable);
        names_[name] = variable;
        return;
      }
      if (length && *length <= max_array_length_ && domain.is_none() && kind != "float" &&
          fits(value.types, admitted(kind, is_variable, true)) &&
          nb::len(value.object) == static_cast<size_t>(*length)) {
        names_[name] = value.object;
        return;
      }
    }
    const nb::object type = declared_type_(is_variable, nb::str(kind.data(), kind.size()), domain,
                                           length ? nb::cast(*length) : nb::none());
    delegate("declare", name, type, str(notes.text), value.object);
  }

  std::pair<string_view, nb::object> base_type() {
    for (string_view kind : {"bool", "int", "float"})
      if (in_.take_word(kind))
        return {kind, nb::none()};
    if (const auto first = in_.take_float()) {
      require(in_.take(".."));
      const auto last = in_.take_float();
      require(last.has_value());
      return {"float", float_set_type_(nb::make_tuple(nb::make_tuple(*first, *last)))};
    }
    if (!in_.take_word("set"))
      return {"int", set()};
    require(in_.take_word("of"));
    return {"set", in_.take_word("int") ? nb::none() : set()};
  }

  void solve() {
    const Annotations notes = annotations();
    const string_view sense = in_.word();
    require(sense == "satisfy" || sense == "minimize" || sense == "maximize");
    const nb::object objective = sense == "satisfy" ? nb::none() : expression().object;
    require(in_.take(";"));
    delegate("solve", str(sense), objective, str(notes.text));
  }

  Annotations annotations() {
    const char *start = in_.position();
    Annotations notes;
    while (in_.take("::")) {
      const string_view name = in_.word();
      if (name == "defines_var") {
        require(in_.take("("));
        const nb::handle defined = find(in_.word());
        require(in_.take(")"));
        if (defined && defined.type().is(variable_type_))
          notes.defines = nb::borrow(defined);
      } else if (in_.peek() == '(') {
        in_.skip_group(max_nesting_);
      }
      notes.plain &= !name.starts_with("output_");
      notes.text = in_.since(start);
    }
    return notes;
  }

  Value expression() {
    if (!in_.take("["))
      return atom();
    nb::list items;
    Types types = kArray;
    if (in_.peek() != ']') {
      do {
        const Value item = atom();
        items.append(item.object);
        types |= item.types & kArray ? kOther : item.types;
      } while (in_.take(","));
    }
    require(in_.take("]"));
    return {std::move(items), types};
  }

  Value atom() {
    if (is_letter(in_.peek())) {
      const nb::handle value = find(in_.word());
      require(value.is_valid());
      return {nb::borrow(value), types_of(value)};
    }
    const Cursor start = in_;
    if (const auto value = in_.take_integer()) {
      if (in_.peek() != '.')
        return {nb::int_(*value), kInt};
      in_ = start;
    }
    if (const auto value = in_.take_float())
      return {nb::float_(*value), kOther};
    return {set(), kSet};
  }

  // Sets are immutable, so those that are written alike are one object.
  nb::object set() {
    const char *start = in_.position();
    ranges_.clear();
    if (in_.take("{")) {
      members();
    } else {
      const int64_t first = in_.integer();
      require(in_.take(".."));
      ranges_.emplace_back(first, in_.integer());
    }
    nb::object &known = sets_[in_.since(start)];
    if (!known) {
      nb::list ranges;
      for (auto [first, last] : ranges_)
        ranges.append(nb::make_tuple(first, last));
      known = set_type_(ranges);
    }
    return known;
  }

  void members() {
    if (in_.take("}"))
      return;
    do {
      const int64_t value = in_.integer();
      if (!ranges_.empty() && ranges_.back().second < value && ranges_.back().second + 1 == value)
        ranges_.back().second = value;
      else
        ranges_.emplace_back(value, value);
    } while (in_.take(","));
    require(in_.take("}"));
  }

  // Null if the name is unknown.
  nb::handle find(string_view name) const { return PyDict_GetItem(names_.ptr(), str(name).ptr()); }

  Types types_of(nb::handle value) {
    if (value.type().is(variable_type_)) {
      const nb::str kind = nb::borrow<nb::str>(nb::getattr(value, kind_));
      const Types types = kind_named(kind.c_str());
      return types ? types << kVariableShift : kOther;
    }
    if (PyBool_Check(value.ptr()))
      return kBool;
    if (PyLong_Check(value.ptr()))
      return kInt;
    if (!PyList_Check(value.ptr()))
      return value.type().is(set_type_) ? kSet : kOther;
    // A long array may be named by thousands of constraints.
    Types &types = array_types_[value.ptr()];
    if (!types) {
      types = kArray;
      for (nb::handle item : nb::borrow<nb::list>(value))
        types |= types_of(item);
    }
    return types;
  }

  const Signature &signature_of(string_view name) {
    Signature &signature = signatures_[name];
    if (signature.name)
      return signature;
    signature.name = str(name);
    const auto entry = [&](const char *table) {
      const nb::object entries = imported("fzn2amo.flatzinc.signatures", table);
      return entries.attr("get")(signature.name, nb::tuple());
    };
    for (nb::handle each : entry("SIGNATURES")) {
      string_view type = nb::cast<const char *>(each);
      const bool is_variable = type.starts_with("var "), is_array = type.ends_with("[]");
      type.remove_prefix(is_variable ? 4 : 0);
      type.remove_suffix(is_array ? 2 : 0);
      signature.arguments.push_back(admitted(type, is_variable, is_array));
    }
    for (nb::handle each : entry("SAME_LENGTH"))
      signature.same_length.push_back(nb::cast<size_t>(each));
    return signature;
  }

  template <class... Arguments> void delegate(const char *method, const Arguments &...arguments) {
    builder_.attr("line") = line_;
    builder_.attr(method)(arguments...);
  }

  // The piece of the real text that stands where `piece` does in its ASCII copy.
  nb::str str(string_view piece) const {
    const Py_ssize_t start = piece.empty() ? 0 : piece.data() - begin_;
    PyObject *result = PyUnicode_Substring(text_.ptr(), start, start + std::ssize(piece));
    if (!result)
      throw nb::python_error();
    return nb::steal<nb::str>(result);
  }

  const nb::handle builder_;
  const nb::str text_;
  const char *const begin_;
  const char *item_; // where the current item starts
  size_t line_;      // the line of `item_`
  Cursor in_;

  nb::dict names_ = nb::cast<nb::dict>(builder_.attr("names"));
  nb::list variables_ = nb::cast<nb::list>(builder_.attr("variables"));
  nb::list constraints_ = nb::cast<nb::list>(builder_.attr("constraints"));

  const nb::object variable_type_ = imported("fzn2amo.flatzinc.model", "Variable");
  const nb::object constraint_type_ = imported("fzn2amo.flatzinc.model", "Constraint");
  const nb::object declared_type_ = imported("fzn2amo.flatzinc.builder", "Type");
  const nb::object set_type_ = imported("fzn2amo.intset", "IntSet");
  const nb::object float_set_type_ = imported("fzn2amo.flatzinc.model", "FloatSet");
  const nb::object new_tuple_ = imported("builtins", "tuple").attr("__new__");
  const size_t max_nesting_ = nb::cast<size_t>(imported("fzn2amo.flatzinc.limits", "MAX_NESTING"));
  const int64_t max_array_length_ =
      nb::cast<int64_t>(imported("fzn2amo.flatzinc.limits", "MAX_ARRAY_LENGTH"));
  const nb::object kind_ = nb::steal(PyUnicode_InternFromString("kind"));
  const nb::object int_ = nb::steal(PyUnicode_InternFromString("int"));
  const nb::object bool_ = nb::steal(PyUnicode_InternFromString("bool"));

  std::unordered_map<string_view, Signature> signatures_;
  std::unordered_map<string_view, nb::object> sets_;
  std::unordered_map<PyObject *, Types> array_types_;
  std::vector<std::pair<int64_t, int64_t>> ranges_;
};

} // namespace

void bind_scanner(nb::module_ &module) {
  module.def("scan",
             [](nb::handle builder, nb::str text, nb::bytes ascii, size_t position, size_t line) {
               if (position > ascii.size())
                 throw nb::index_error("the position is past the text");
               return Scanner(builder, std::move(text), ascii, position, line).run();
             });
}
