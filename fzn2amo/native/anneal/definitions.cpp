// Which call defines each variable, and an order in which every definition precedes its uses.
//
// MiniZinc's annotations come first. It leaves many functions without one, such as an equation
// that the modeller wrote as a constraint, so those are taken next.

#include "anneal/translator.h"

namespace anneal {
namespace {

bool is_equality(const Call &call) {
  return call.name == "int_eq" || call.name == "bool_eq" || call.name == "bool_not" ||
         call.name == "bool2int" || call.name == "set_eq";
}

} // namespace

// The variable that an equation is best solved for: the annotated one, or else the widest.
int Translator::linear_target(const Call &call) const {
  const Argument weights = call.array(0), atoms = call.array(1);
  int target = -1;
  // An equation of Booleans is a count, which moves keep better than a definition would.
  int64_t widest = atoms.size() > 2 ? 2 : 0;
  for (size_t place = 0; place < atoms.size(); ++place) {
    const int variable = atoms[place].variable;
    if (variable < 0 || definers_[variable] >= 0 || std::abs(weights[place].value) != 1)
      continue;
    if (variable == call.defines || variable == flat_.objective.variable)
      return variable;
    if (const int64_t size = flat_.variables[variable].size(); size > widest)
      target = variable, widest = size;
  }
  // Nor is a total of like parts: the last of them would have to make up for all the others.
  const auto is_as_wide = [&](const Atom &atom) {
    return atom.variable >= 0 && definers_[atom.variable] < 0 &&
           flat_.variables[atom.variable].size() == widest;
  };
  return std::ranges::count_if(atoms, is_as_wide) > 2 ? -1 : target;
}

// The place of a variable of two values that the call compares with one of them, or -1. Such a call
// is an equation, which can define either side.
int Translator::flag_of(const Call &call) const {
  if (call.name == "int_eq_reif" || call.name == "int_ne_reif")
    for (const int place : {0, 1})
      if (const int variable = call[place].variable; variable >= 0 && call[1 - place].variable < 0)
        if (const Domain &domain = flat_.variables[variable];
            domain.size() == 2 && domain.contains(call[1 - place].value))
          return place;
  return -1;
}

void Translator::choose_definers() {
  enum Pass { annotated, functions, equations };
  for (const Pass pass : {annotated, functions, equations})
    for (int index = 0; index < std::ssize(flat_.calls); ++index) {
      const Call &call = flat_.calls[index];
      const auto [rule, reification] = forms_[index];
      const auto claim = [&](int variable) {
        const bool is_free = variable >= 0 && definers_[variable] < 0;
        if (is_free && (pass != annotated || variable == call.defines))
          return definers_[variable] = index, true;
        return false;
      };
      if (pass == annotated ? call.defines < 0
                            : call.defines >= 0 && definers_[call.defines] == index)
        continue;
      if (const int flag = flag_of(call); flag >= 0) {
        if (pass == equations)
          claim(call[2].variable) || claim(call[flag].variable);
      } else if (call.name == "int_lin_eq" || is_equality(call)) {
        if (pass != functions && is_equality(call))
          claim(call[1].variable) || claim(call[0].variable);
        else if (pass != functions)
          claim(linear_target(call));
      } else if (reification == Form::reified) {
        claim(call.arguments.back()[0].variable);
      } else if (call.name.starts_with("fzn2amo_table")) {
        if (pass == equations && !call.array(0).empty())
          claim(call.array(0).back().variable);
      } else if (rule->result >= 0 && reification == Form::plain) {
        for (const Atom &atom : call.array(rule->result))
          claim(atom.variable);
      }
    }
}

// Where definitions form a cycle, the variable that is most like a decision loses its own.
std::vector<int> Translator::definitions_first() {
  enum class Stage : uint8_t { waiting, open, done };
  struct Frame {
    int call, variable; // which the call was opened for
    size_t argument = 0, place = 0;
  };
  const auto likeness = [&](const Frame &frame) {
    return std::tuple(flat_.calls[frame.call].defines != frame.variable,
                      bool(is_printed_[frame.variable]), -frame.variable);
  };
  std::vector<Stage> stages(flat_.calls.size(), Stage::waiting);
  std::vector<Frame> stack;
  std::vector<int> order;
  const auto break_cycle = [&](const Frame closing) {
    Frame best = closing;
    size_t kept = stack.size();
    for (size_t depth = stack.size() - 1; stack[depth].call != closing.call; --depth, spend(1))
      if (likeness(stack[depth]) > likeness(best))
        best = stack[kept = depth];
    definers_[best.variable] = -1;
    for (; stack.size() > kept; stack.pop_back())
      stages[stack.back().call] = Stage::waiting;
  };
  for (int first = 0; first < std::ssize(stages); ++first) {
    if (stages[first] == Stage::waiting)
      stack.push_back({first, -1});
    while (!stack.empty()) {
      Frame &frame = stack.back();
      const std::vector<Argument> &arguments = flat_.calls[frame.call].arguments;
      stages[frame.call] = Stage::open;
      if (frame.argument == arguments.size()) {
        stages[frame.call] = Stage::done;
        order.push_back(frame.call);
        stack.pop_back();
      } else if (const Argument atoms = arguments[frame.argument];
                 frame.place == atoms.size() || !atoms.has_variables) {
        ++frame.argument, frame.place = 0;
      } else {
        const int variable = atoms[frame.place++].variable;
        const int definer = variable < 0 ? -1 : definers_[variable];
        if (definer < 0 || definer == frame.call || stages[definer] == Stage::done)
          continue;
        if (stages[definer] == Stage::open)
          break_cycle({definer, variable});
        else
          stack.push_back({definer, variable});
      }
    }
  }
  return order;
}

} // namespace anneal
