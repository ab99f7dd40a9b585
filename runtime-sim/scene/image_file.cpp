#include "runtime-sim/scene/image_file.h"

#include <fmt/core.h>
#include <llvm/Support/ErrorHandling.h>
#include <stb/stb_image.h>
#include <stb/stb_image_write.h>

#include <climits>
#include <cmath>
#include <memory>

namespace facet::sim {
namespace {

/// Reads the bytes of a file, and notes whether they ran out.
struct Cursor {
  std::string_view rest;
  bool ranOut = false;

  unsigned peek(size_t offset) const { return offset < rest.size() ? static_cast<uint8_t>(rest[offset]) : 0; }
  void skip(int64_t count) {
    ranOut |= count > std::ssize(rest);
    rest.remove_prefix(std::min(static_cast<size_t>(count), rest.size()));
  }
  int next() {
    const auto byte = static_cast<int>(peek(0));
    skip(1);
    return byte;
  }
  void skipPast(std::string_view mark) {
    skip(static_cast<int64_t>(std::min(rest.find(mark), rest.size()) + mark.size()));
  }
};

// The library makes up the missing pixels of a TGA or HDR file that is cut short, so their lengths are checked first.
bool isWholeTga(Cursor file, int width, int height) {
  const bool hasRuns = (file.peek(2) & 8) != 0;
  const int64_t pixelBytes = (file.peek(16) + 7) / 8;
  const unsigned paletteBytes = file.peek(1) * (file.peek(5) + 256 * file.peek(6)) * ((file.peek(7) + 7) / 8);
  file.skip(18 + file.peek(0) + paletteBytes);
  for (int left = width * height; left > 0 && !file.ranOut;) {
    const int packet = hasRuns ? file.next() : 0;
    const int count = hasRuns ? std::min(packet % 128 + 1, left) : left;
    file.skip(packet >= 128 ? pixelBytes : count * pixelBytes);
    left -= count;
  }
  return !file.ranOut;
}

bool isWholeHdr(Cursor file, int width, int height) {
  file.skipPast("\n\n");
  file.skipPast("\n");
  if (width < 8 || file.peek(0) != 2 || file.peek(1) != 2 || file.peek(2) >= 128)
    return std::ssize(file.rest) >= int64_t{4} * width * height;
  for (int row = 0; row < height; ++row) {
    if (file.peek(0) != 2 || file.peek(1) != 2)
      return false;
    file.skip(4);
    for (int left = 4 * width; left > 0;) {
      const int packet = file.next();
      if (packet == 0)
        return false;
      file.skip(packet > 128 ? 1 : packet);
      left -= packet > 128 ? packet - 128 : packet;
    }
  }
  return !file.ranOut;
}

/// Takes over the library's rows, which run from the top.
template <typename Lane> DecodedImage adopt(Lane *lanes, int width, int height, float white) {
  const std::unique_ptr<Lane, void (*)(void *)> owner(lanes, stbi_image_free);
  if (!lanes) {
    const char *reason = stbi_failure_reason();
    return {.error = reason && std::string_view(reason) == "outofmem" ? "there is not enough memory"
                                                                      : "it is damaged or cut short"};
  }
  Image image(width, height);
  for (int y = height - 1; y >= 0; --y)
    for (int x = 0; x < width; ++x)
      for (float &lane : image.at(x, y))
        lane = static_cast<float>(*lanes++) / white;
  return {std::move(image)};
}

} // namespace

DecodedImage decodeImage(std::string_view bytes) {
  const auto *data = reinterpret_cast<const stbi_uc *>(bytes.data());
  const auto size = static_cast<int>(std::min<size_t>(bytes.size(), INT_MAX));
  const bool isHdr = bytes.starts_with("#?");
  const bool isTga = size > 1 && data[1] <= 1; // It has no signature; this byte says whether there is a palette.
  const bool hasSignature = isHdr || bytes.starts_with("\x89PNG") || bytes.starts_with("\xff\xd8");
  int width = 0;
  int height = 0;
  if (!(isTga || hasSignature) || stbi_info_from_memory(data, size, &width, &height, nullptr) == 0)
    return {.error = hasSignature ? "its header is damaged, or gives too large a size"
                                  : "it is not a PNG, JPEG, TGA or HDR file"};
  if (!isValidImageSize(width, height))
    return {.error = fmt::format("{} x {} pixels are too {}", width, height, width > 0 && height > 0 ? "many" : "few")};
  if ((isHdr && !isWholeHdr({bytes}, width, height)) || (isTga && !isWholeTga({bytes}, width, height)))
    return {.error = "it is damaged or cut short"};

  if (isHdr) {
    float *lanes = stbi_loadf_from_memory(data, size, &width, &height, nullptr, 4);
    return adopt(lanes, width, height, 1);
  }
  stbi_us *lanes = stbi_load_16_from_memory(data, size, &width, &height, nullptr, 4);
  return adopt(lanes, width, height, UINT16_MAX);
}

uint8_t toByte(float lane) { return static_cast<uint8_t>(std::lround(confine(lane, 0.0F, 1.0F) * UINT8_MAX)); }

std::string encodePng(const Image &image, Channels channels) {
  std::vector<uint8_t> pixels;
  for (int y = image.height() - 1; y >= 0; --y)
    for (int x = 0; x < image.width(); ++x)
      for (unsigned lane = 0; lane < static_cast<unsigned>(channels); ++lane)
        pixels.push_back(toByte(image.at(x, y)[lane]));

  std::string file;
  const auto append = [](void *target, void *data, int size) {
    static_cast<std::string *>(target)->append(static_cast<const char *>(data), static_cast<size_t>(size));
  };
  if (stbi_write_png_to_func(append, &file, image.width(), image.height(), static_cast<int>(channels), pixels.data(),
                             0) == 0)
    llvm::report_bad_alloc_error("no memory to encode a picture");
  return file;
}

} // namespace facet::sim
