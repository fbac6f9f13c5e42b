// The gates of Qiskit, Cirq, Braket and Quantinuum, each up to a global phase, in terms of
// h, x, sx, rx, ry, rz, u3, cx and cz. A file's own definition takes precedence.

gate id a { }
gate i a { }
gate u0(duration) a { }
gate U(t, f, l) a { u3(t, f, l) a; }
gate u(t, f, l) a { u3(t, f, l) a; }
gate u2(f, l) a { u3(pi/2, f, l) a; }
gate u1(l) a { rz(l) a; }
gate p(l) a { rz(l) a; }
gate phase(l) a { rz(l) a; }
gate phaseshift(l) a { rz(l) a; }
gate y a { ry(pi) a; }
gate z a { rz(pi) a; }
gate s a { rz(pi/2) a; }
gate sdg a { rz(-pi/2) a; }
gate si a { sdg a; }
gate t a { rz(pi/4) a; }
gate tdg a { rz(-pi/4) a; }
gate ti a { tdg a; }
gate v a { sx a; }
gate sxdg a { rx(-pi/2) a; }
gate vi a { sxdg a; }
gate r(t, f) a { u3(t, f - pi/2, pi/2 - f) a; }
gate prx(t, f) a { r(t, f) a; }
gate U1q(t, f) a { r(t, f) a; }
gate Rz(l) a { rz(l) a; }
gate gpi(f) a { r(pi, f) a; }
gate gpi2(f) a { r(pi/2, f) a; }

gate CX a, b { cx a, b; }
gate cnot a, b { cx a, b; }
gate cy a, b { sdg b; cx a, b; s b; }
gate ch a, b { ry(-pi/4) b; cz a, b; ry(pi/4) b; }
gate crz(t) a, b { cx a, b; rz(-t/2) b; cx a, b; rz(t/2) b; }
gate cry(t) a, b { cx a, b; ry(-t/2) b; cx a, b; ry(t/2) b; }
gate crx(t) a, b { cz a, b; rx(-t/2) b; cz a, b; rx(t/2) b; }
gate cp(l) a, b { crz(l) a, b; rz(l/2) a; }
gate cu1(l) a, b { cp(l) a, b; }
gate cphase(l) a, b { cp(l) a, b; }
gate cphaseshift(l) a, b { cp(l) a, b; }
gate cphaseshift10(l) a, b { cp(-l) a, b; rz(l) a; }
gate cphaseshift01(l) a, b { cphaseshift10(l) b, a; }
gate cphaseshift00(l) a, b { cp(l) a, b; rz(-l) a; rz(-l) b; }
gate cs a, b { cp(pi/2) a, b; }
gate csdg a, b { cp(-pi/2) a, b; }
gate ct a, b { cp(pi/4) a, b; }
gate ctdg a, b { cp(-pi/4) a, b; }
gate csx a, b { crx(pi/2) a, b; rz(pi/4) a; }
gate cv a, b { csx a, b; }
gate cu(t, f, l, g) a, b {
  rz(g + (f + l)/2) a; rz((l - f)/2) b;
  cx a, b; u3(-t/2, 0, -(f + l)/2) b; cx a, b; u3(t/2, f, 0) b;
}
gate cu3(t, f, l) a, b { cu(t, f, l, 0) a, b; }

gate dcx a, b { cx a, b; cx b, a; }
gate swap a, b { dcx a, b; cx a, b; }
gate iswap a, b { s a; s b; h b; dcx b, a; h a; }
gate rzz(t) a, b { cx a, b; rz(t) b; cx a, b; }
gate rxx(t) a, b { cx a, b; rx(t) a; cx a, b; }
gate ryy(t) a, b { s a; s b; rxx(t) a, b; sdg a; sdg b; }
gate rzx(t) a, b { cz a, b; rx(t) b; cz a, b; }
gate zz(t) a, b { rzz(t) a, b; }
gate xx(t) a, b { rxx(t) a, b; }
gate yy(t) a, b { ryy(t) a, b; }
gate xy(t) a, b { rxx(-t/2) a, b; ryy(-t/2) a, b; }
gate pswap(t) a, b { swap a, b; rzz(t) a, b; }
gate ecr a, b { s a; sx b; cx a, b; x a; }
gate RZZ(t) a, b { rzz(t) a, b; }
gate ZZ a, b { cz a, b; s a; s b; }
gate Rxxyyzz(x, y, z) a, b {
  s b; cx b, a; rz(z + pi/2) a; ry(x + pi/2) b;
  cx a, b; ry(-y - pi/2) b; cx b, a; sdg a;
}
gate ms(f, g, t) a, b { rz(-f) a; rz(-g) b; rxx(t) a, b; rz(f) a; rz(g) b; }

gate ccz a, b, c { cs b, c; cx a, b; csdg b, c; cx a, b; cs a, c; }
gate ccx a, b, c { h c; ccz a, b, c; h c; }
gate ccnot a, b, c { ccx a, b, c; }
gate cswap a, b, c { cx c, b; ccx a, b, c; cx c, b; }
gate rccx a, b, c { h c; t c; cx b, c; tdg c; cx a, c; t c; cx b, c; tdg c; h c; }

// A multi-controlled rotation is one partial rotation for each parity of the controls (Gray code).
gate ccrz(t) a, b, c {
  rz(t/4) c; cx b, c; rz(-t/4) c; cx a, c; rz(t/4) c; cx b, c; rz(-t/4) c; cx a, c;
}
gate cccrz(t) a, b, c, d {
  rz(t/8) d; cx c, d; rz(-t/8) d; cx b, d; rz(t/8) d; cx c, d; rz(-t/8) d; cx a, d;
  rz(t/8) d; cx c, d; rz(-t/8) d; cx b, d; rz(t/8) d; cx c, d; rz(-t/8) d; cx a, d;
}
gate ccrx(t) a, b, c { h c; ccrz(t) a, b, c; h c; }
gate ccry(t) a, b, c { sx c; ccrz(t) a, b, c; sxdg c; }
gate ccp(l) a, b, c { ccrz(l) a, b, c; cp(l/2) a, b; }
gate cccp(l) a, b, c, d { cccrz(l) a, b, c, d; ccp(l/2) a, b, c; }
gate cccz a, b, c, d { cccp(pi) a, b, c, d; }
gate cccx a, b, c, d { h d; cccz a, b, c, d; h d; }
gate c3x a, b, c, d { cccx a, b, c, d; }
gate c3sqrtx a, b, c, d { h d; cccp(pi/2) a, b, c, d; h d; }
gate c3sx a, b, c, d { c3sqrtx a, b, c, d; }
gate rc3x a, b, c, d {
  h d; t d; cx c, d; tdg d; h d;
  cx a, d; t d; cx b, d; tdg d; cx a, d; t d; cx b, d; tdg d;
  h d; t d; cx c, d; tdg d; h d;
}
gate rcccx a, b, c, d { rc3x a, b, c, d; }
// This gate is defined only so that its use gives the error about a fifth qubit.
gate c4x a, b, c, d, e { }
