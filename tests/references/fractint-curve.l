; An entry with Fractint's own scaling, turns and colours.
; flags: -n 4 --size 180
Sprig {
  Angle 14
  Axiom +++X
  X=F[C2+@.7X]F[C4!+@IQ2X]\10@.6X
}
