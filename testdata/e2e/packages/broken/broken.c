#error "this package is broken on purpose"
