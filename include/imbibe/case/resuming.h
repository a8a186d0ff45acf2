#pragma once

#include <imbibe/case/case.h>
#include <imbibe/io/checkpoint.h>

namespace imbibe
{
Parameters checkpoint_parameters();

/// Call it first on a case that resumes. It gets the defaults with which the checkpoint there was made.
void assume_former_defaults(Settings &settings, const std::filesystem::path &directory);

/// Call it last: it notes every setting that was read.
Checkpointing read_checkpointing(Settings &settings);

/// Throws InputError, naming a setting that differs from the checkpoint's.
void check_same_case(const Record &then, const Checkpointing &now);

/// Of a case that asks to resume. Throws InputError if there should be a checkpoint, if the case differs from
/// it, or if the results before it are gone. It changes nothing on disk.
void check_resumable(const Case &input, const std::optional<FoundCheckpoint> &found);

/// Its state, in this version's scales.
Record state_to_resume(const Record &checkpoint, const Scales &scales);
} // namespace imbibe
