void left(void);
void right(void);

int main(void) {
  left();
  right();
  return 0;
}
