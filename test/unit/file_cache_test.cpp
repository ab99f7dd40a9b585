#include "support/file_cache.h"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>

namespace facet {
namespace {

/// Every file but "missing" holds the number of requests so far.
struct CountingFiles final : FileSystem {
  FileContents read(const std::string &path) override {
    const std::string count = std::to_string(++requests);
    if (path == "missing")
      return {nullptr, count};
    return {std::make_shared<const std::string>(count)};
  }
  std::vector<std::string> list(const std::string &) override { return {std::to_string(++requests)}; }

  std::atomic<unsigned> requests = 0;
};

TEST(FileCache, AsksOnce) {
  FileCache cache(std::make_unique<CountingFiles>());
  for (int round = 0; round < 2; ++round) {
    EXPECT_EQ(*cache.read("a.h").bytes, "1");
    EXPECT_EQ(cache.read("missing").error, "2");
    EXPECT_EQ(cache.list(".").front(), "3");
  }
}

TEST(FileCache, KeepsNoMoreThanItsCapacity) {
  FileCache cache(std::make_unique<CountingFiles>(), 6);
  EXPECT_EQ(*cache.read("a.h").bytes, "1");
  EXPECT_EQ(*cache.read("b.h").bytes, "2");
  EXPECT_EQ(*cache.read("a.h").bytes, "1");
  EXPECT_EQ(*cache.read("b.h").bytes, "3");
}

TEST(FileCache, ThreadsSeeTheSameBytes) {
  FileCache cache(std::make_unique<CountingFiles>());
  std::vector<std::vector<std::string>> seen(4);
  std::vector<std::thread> threads;
  threads.reserve(seen.size());
  for (std::vector<std::string> &texts : seen)
    threads.emplace_back([&] {
      for (int file = 0; file < 200; ++file)
        texts.push_back(*cache.read(std::to_string(file)).bytes);
    });
  for (std::thread &thread : threads)
    thread.join();
  for (const std::vector<std::string> &texts : seen)
    EXPECT_EQ(texts, seen.front());
}

} // namespace
} // namespace facet
