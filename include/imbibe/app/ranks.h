#pragma once

// Programs that call run_application() may name this path.
#include <imbibe/ranks.h>
