#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "models/system/read/read.hpp"
#include "sim/study/measure_name.hpp"

/// Finds what the name before a measure's word stands for, and fills in the measure's subject.
namespace relsim::system {

using SubjectReader = void (*)(const MeasureName&, const PartialSpec&, Measure&);

/// With no name it is the system.
void read_node(const MeasureName& name, const PartialSpec& partial, Measure& measure);
void read_part_name(const MeasureName& name, const PartialSpec& partial, Measure& measure);
void read_part_or_mode(const MeasureName& name, const PartialSpec& partial, Measure& measure);
void read_reward_name(const MeasureName& name, const PartialSpec& partial, Measure& measure);
void read_crew_name(const MeasureName& name, const PartialSpec& partial, Measure& measure);
void read_stock_name(const MeasureName& name, const PartialSpec& partial, Measure& measure);
/// It is a part, crew or stock; with no name, the whole.
void read_payer(const MeasureName& name, const PartialSpec& partial, Measure& measure);
/// It is a part, shock or phase.
void read_outage_cause(const MeasureName& name, const PartialSpec& partial, Measure& measure);

}  // namespace relsim::system
