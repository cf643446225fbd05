#include <bottom.h>
#include <stdio.h>

void left(void) { printf("left: built on %s, runs on %s\n", BOTTOM_WORD, bottom_word()); }
