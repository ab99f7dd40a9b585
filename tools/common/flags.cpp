#include "tools/common/flags.h"

#include "support/text.h"
#include "tools/common/codes.h"

#include <optional>

namespace facet::tools {
namespace {

struct Match {
  const Flag *flag = nullptr;
  /// The value, when it is part of the same argument.
  std::optional<std::string_view> value;
};

std::string_view withOneDash(std::string_view name) { return name.starts_with("--") ? name.substr(1) : name; }

bool isNamed(const Flag &flag, std::string_view name) {
  return name == withOneDash(flag.name) || name == withOneDash(flag.alias);
}

/// A whole name wins over one that only starts the argument.
Match findFlag(std::string_view argument, std::span<const Flag> flags) {
  argument = withOneDash(argument);
  for (const Flag &flag : flags)
    if (isNamed(flag, argument))
      return {&flag};
  const size_t equals = argument.find('=');
  for (const Flag &flag : flags) {
    if ((flag.form == Flag::Form::Separate || flag.form == Flag::Form::Optional) && equals != std::string_view::npos &&
        isNamed(flag, argument.substr(0, equals)))
      return {&flag, argument.substr(equals + 1)};
    if (flag.form == Flag::Form::Joined && argument.starts_with(flag.name))
      return {&flag, argument.substr(flag.name.size())};
  }
  return {};
}

void reportUnknown(std::string_view argument, std::span<const Flag> flags, Diagnostics &diagnostics) {
  ClosestSpelling spelling(argument.substr(0, argument.find('=')));
  for (const Flag &flag : flags) {
    spelling.consider(flag.name);
    spelling.consider(flag.alias);
  }
  diagnostics.error(codes::unknownFlag, {}, "unknown flag '{}'{}", argument,
                    spelling.best() ? spelling.suggestion() : "; --help lists the flags");
}

std::string valueText(const Flag &flag) {
  if (flag.form == Flag::Form::Optional)
    return fmt::format("[={}]", flag.valueName);
  const bool isOneLetter = flag.name.size() == 2;
  const bool joins = flag.form == Flag::Form::Switch || (flag.form == Flag::Form::Joined && isOneLetter);
  return fmt::format("{}{}", joins ? "" : " ", flag.valueName);
}

} // namespace

std::vector<std::string> parseFlags(std::span<const char *const> arguments, std::span<const Flag> flags,
                                    Diagnostics &diagnostics) {
  std::vector<std::string> operands;
  for (auto next = arguments.begin(); next != arguments.end();) {
    const std::string_view argument = *next++;
    if (argument == "--") {
      operands.insert(operands.end(), next, arguments.end());
      break;
    }
    if (argument == "-" || !argument.starts_with('-')) {
      operands.emplace_back(argument);
      continue;
    }
    auto [flag, value] = findFlag(argument, flags);
    if (!flag) {
      reportUnknown(argument, flags, diagnostics);
      continue;
    }
    const bool needsValue = flag->form == Flag::Form::Separate || flag->form == Flag::Form::Joined;
    if (needsValue && !value && next != arguments.end())
      value = *next++;
    if (value ? value->empty() : needsValue)
      diagnostics.error(codes::badFlagValue, {}, "{} needs a value: {}", flag->name, flag->valueName);
    else if (!flag->apply(value.value_or("")))
      diagnostics.error(codes::badFlagValue, {}, "{} takes {}, not '{}'", flag->name, flag->valueName,
                        value.value_or(""));
  }
  return operands;
}

std::string describeFlags(std::span<const Flag> flags) {
  std::string text;
  for (const Flag &flag : flags) {
    const std::string usage =
        fmt::format("{}{}{}{}", flag.name, flag.alias.empty() ? "" : ", ", flag.alias, valueText(flag));
    text += fmt::format("  {:<25}  {}\n", usage, flag.help);
  }
  return text;
}

std::function<bool(std::string_view)> store(std::string &target) {
  return [&target](std::string_view value) {
    target = value;
    return true;
  };
}

std::function<bool(std::string_view)> append(std::vector<std::string> &target) {
  return [&target](std::string_view value) {
    target.emplace_back(value);
    return true;
  };
}

} // namespace facet::tools
