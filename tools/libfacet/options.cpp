#include "microcode/source_profiles.h"
#include "tools/libfacet/handles.h"

#include <memory>

const char *facet_version() { return FACET_VERSION; }

size_t facet_profile_count() {
  return facet::microcode::allProfiles().size() + facet::microcode::sourceProfiles().size();
}

// The names are string literals, so they end with a zero.
const char *facet_profile_name(size_t index) {
  for (const auto profiles : {facet::microcode::allProfiles(), facet::microcode::sourceProfiles()}) {
    if (index < profiles.size())
      return profiles[index].name.data();
    index -= profiles.size();
  }
  return "";
}

facet_options *facet_options_create(const char *profile, const char *entry) try {
  auto options = std::make_unique<facet_options>();
  if (profile)
    options->arguments = {"-profile", profile};
  if (entry)
    options->arguments.insert(options->arguments.end(), {"-entry", entry});
  return options.release();
} catch (...) {
  return nullptr;
}

void facet_options_destroy(facet_options *options) { delete options; }

int facet_options_add_argument(facet_options *options, const char *argument) try {
  if (!options || !argument)
    return 0;
  options->arguments.emplace_back(argument);
  return 1;
} catch (...) {
  return 0;
}

void facet_options_set_include_callback(facet_options *options, facet_include_callback callback, void *user) {
  if (!options)
    return;
  options->callback = callback;
  options->user = user;
}

void facet_file_write(facet_file *file, const char *bytes, size_t size) try {
  if (file && bytes)
    file->bytes.append(bytes, size);
} catch (...) {
  file->isIncomplete = true;
}
