#include "bottom.h"

const char *bottom_word(void) { return BOTTOM_WORD; }
