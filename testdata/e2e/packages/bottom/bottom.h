/* Dependants compile this in, so it shows which release they were built on. */
#define BOTTOM_WORD "one"

const char *bottom_word(void);
