# The system dependencies that test packages may name.
cmake:
  debian: [cmake]
python3:
  debian: [python3]
