#include "runtime-sim/engine/workers.h"

#include <chrono>
#include <thread>
#include <utility>

namespace facet::sim {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::microseconds patience{500};

} // namespace

Workers::Workers(unsigned count) : shares(count), isAwake(count), pool(llvm::hardware_concurrency(count)) {}

bool Workers::work(Task run, unsigned worker) {
  bool hasWorked = false;
  for (size_t turn = 0; turn < shares.size(); ++turn) {
    Share &share = shares[(worker + turn) % shares.size()];
    for (size_t task = share.next++; task < share.end; task = share.next++) {
      run(task, worker);
      hasWorked = true;
    }
  }
  return hasWorked;
}

bool Workers::joinRound(unsigned worker) {
  if (!round)
    return false;
  ++inside;
  const Task *current = round;
  const bool hasWorked = current && work(*current, worker);
  --inside;
  return hasWorked;
}

void Workers::help(unsigned worker) {
  uint64_t seen = 0;
  do {
    for (auto end = Clock::now() + patience; Clock::now() < end; std::this_thread::yield())
      if (const uint64_t latest = rounds; std::exchange(seen, latest) != latest && joinRound(worker))
        end = Clock::now() + patience;
    isAwake[worker] = false;
    // A round that began just now did not wake this helper.
  } while (rounds != seen && !isAwake[worker].exchange(true));
}

void Workers::forEach(size_t count, Task run) {
  for (size_t worker = 0; worker < shares.size(); ++worker) {
    shares[worker].next = (count * worker + shares.size() - 1) / shares.size();
    shares[worker].end = (count * (worker + 1) + shares.size() - 1) / shares.size();
  }
  if (count > 1) {
    round = &run;
    ++rounds;
  }
  for (unsigned worker = 1; worker < std::min(isAwake.size(), count); ++worker)
    if (!isAwake[worker].exchange(true))
      pool.async([this, worker] { help(worker); });
  work(run, 0);
  round = nullptr;
  for (const auto end = Clock::now() + patience; inside != 0;)
    Clock::now() < end ? std::this_thread::yield() : std::this_thread::sleep_for(patience / 5);
}

} // namespace facet::sim
