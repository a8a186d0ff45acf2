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

/// The checkpoint that a case asks to go on from, if any. It changes nothing on disk. Throws InputError if
/// there should be one, if the case differs from it, or if the results before it are gone.
std::optional<FoundCheckpoint> checkpoint_for(const Case &input);
} // namespace imbibe
