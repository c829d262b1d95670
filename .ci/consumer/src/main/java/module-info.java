module consumer {
  requires io.millrace;
}
