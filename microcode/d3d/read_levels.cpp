#include "microcode/d3d/read_levels.h"

#include <algorithm>

namespace facet::microcode::d3d {

unsigned &ReadLevels::levelOf(unsigned temporary) {
  if (temporary >= levels.size())
    levels.resize(temporary + 1);
  return levels[temporary];
}

void ReadLevels::add(Opcode opcode, std::optional<unsigned> written, std::span<const unsigned> read) {
  if (opcode == Opcode::Kil && !read.empty())
    written = read.front();
  unsigned level = written ? levelOf(*written) : 0;
  for (const unsigned temporary : read)
    level = std::max(level, levelOf(temporary));
  if (opcode == Opcode::Kil || infoOf(opcode).form == OpcodeInfo::Form::Texture)
    most = std::max(most, ++level);
  if (written)
    levelOf(*written) = std::max(level, 1U);
}

} // namespace facet::microcode::d3d
