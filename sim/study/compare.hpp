#pragma once

#include "sim/study/design.hpp"
#include "sim/study/result.hpp"

namespace relsim {

/// What precision and tolerance are relative to: the value's size or, for a probability, the
/// smaller of it and its complement.
double scale_of(MeasureKind kind, const Estimate& estimate);
double scale_of(MeasureKind kind, const Exact& exact);

/// Whether the interval can be trusted, and its half-width is at most `precision` of the scale.
bool is_precise(MeasureKind kind, const Estimate& estimate, double precision);

/// Estimate minus exact value, from the complements where these are the small side.
double difference(const Estimate& estimate, const Exact& exact);

Verdict verdict_of(const MeasureResult& measure);

ClaimResult judge_claim(const Claim& claim, const MeasureResult& measure);

}  // namespace relsim
