// The flag that chooses whose flat values a primitive gets.
#pragma once

#include "support/flat_rule.h"

#include <optional>
#include <string_view>

namespace facet::tools {

/// `Target` is a `FlatRule`, or an optional one.
template <typename Target> auto storeFlatRule(Target &target) {
  return [&target](std::string_view name) {
    const std::optional<FlatRule> rule = parseFlatRule(name);
    if (rule)
      target = *rule;
    return rule.has_value();
  };
}

} // namespace facet::tools
