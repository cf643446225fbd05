#include <bottom.h>
#include <stdio.h>

void right(void) { printf("right: built on %s, runs on %s\n", BOTTOM_WORD, bottom_word()); }
