Koch {
  Angle 6
}
