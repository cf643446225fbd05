/* Checks the bottom library, and writes the result to a file as JUnit XML. */
#include <bottom.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
  FILE *report = argc == 2 ? fopen(argv[1], "w") : NULL;
  if (report == NULL) {
    return 2;
  }

  int failures = strcmp(bottom_word(), "one") != 0;

  fprintf(report, "<testsuite name=\"tested\" tests=\"1\" failures=\"%d\" errors=\"0\">\n", failures);
  fprintf(report, "  <testcase classname=\"tested\" name=\"word\" time=\"0\">\n");
  if (failures) {
    fprintf(report, "    <failure message=\"the word is %s\"/>\n", bottom_word());
  }
  fprintf(report, "  </testcase>\n</testsuite>\n");
  fclose(report);

  return failures;
}
