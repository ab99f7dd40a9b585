#include "frontend/parse/words.h"

#include "frontend/parse/vocabulary.h"
#include "support/text.h"

#include <algorithm>
#include <array>

namespace facet::frontend {
namespace {

using ast::Qualifiers;

void ignore(Qualifiers & /*qualifiers*/) {}

template <ast::MatrixOrder Order> void stateOrder(Qualifiers &given) {
  given.order = Order;
  given.statesOrder = true;
}

constexpr auto qualifiers = std::to_array<QualifierWord>({
    {"const", true, [](Qualifiers &q) { q.isConst = true; }},
    {"static", true, [](Qualifiers &q) { q.isStatic = true; }},
    {"extern", true, [](Qualifiers &q) { q.isExtern = true; }},
    {"inline", true, [](Qualifiers &q) { q.isInline = true; }},
    {"uniform", true, [](Qualifiers &q) { q.uniform = true; }},
    {"in", true, [](Qualifiers &q) { q.in = true; }},
    {"out", true, [](Qualifiers &q) { q.out = true; }},
    {"inout", true, [](Qualifiers &q) { q.in = q.out = true; }},
    {"typedef", true, ignore},
    {"varying", false, [](Qualifiers &q) { q.varying = true; }},
    {"packed", false, [](Qualifiers &q) { q.isPacked = true; }},
    {"row_major", false, stateOrder<ast::MatrixOrder::RowMajor>},
    {"column_major", false, stateOrder<ast::MatrixOrder::ColumnMajor>},
    {"flat", false, [](Qualifiers &q) { q.interpolation.flat = true; }},
    {"nointerpolation", false, [](Qualifiers &q) { q.interpolation.flat = true; }},
    {"centroid", false, [](Qualifiers &q) { q.interpolation.centroid = true; }},
    {"noperspective", false, [](Qualifiers &q) { q.interpolation.noPerspective = true; }},
    // These state the default, or speak to an effect runtime.
    {"linear", false, ignore},
    {"smooth", false, ignore},
    {"shared", false, ignore},
    {"volatile", false, ignore},
    {"highp", false, ignore},
    {"mediump", false, ignore},
    {"lowp", false, ignore},
});

constexpr auto keywords = std::to_array<std::string_view>({"break", "case", "continue", "default", "discard", "do",
                                                           "else", "false", "for", "if", "interface", "return",
                                                           "sampler_state", "struct", "switch", "true", "while"});

} // namespace

const QualifierWord *findQualifier(std::string_view word) {
  const auto *found = std::ranges::find(qualifiers, word, &QualifierWord::word);
  return found == qualifiers.end() ? nullptr : found;
}

std::string suggestQualifier(std::string_view word) {
  ClosestSpelling spelling(word);
  for (const QualifierWord &qualifier : qualifiers)
    spelling.consider(qualifier.word);
  return spelling.suggestion();
}

bool isKeyword(std::string_view word) { return std::ranges::find(keywords, word) != keywords.end(); }

std::vector<std::string_view> keywordsAndQualifiers() {
  std::vector<std::string_view> words(keywords.begin(), keywords.end());
  for (const QualifierWord &qualifier : qualifiers)
    words.push_back(qualifier.word);
  return words;
}

bool isTemplateName(std::string_view word) { return word == "AttribArray" || word == "vector" || word == "matrix"; }

} // namespace facet::frontend
