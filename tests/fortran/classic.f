C     A Fortran 77 program that calls DFTINT and DFTCOR with no module
C     and no interface. Both integrate EXP(-T) EXP(IWT) over [0, 2].
      PROGRAM OLD
      IMPLICIT NONE
      INTEGER M, J, K, NBAD
      PARAMETER (M = 64)
      REAL DECAY, W, DELTA, C, S, CORRE, CORIM, CORFAC, ENDPTS(8)
      COMPLEX EXACT, TOTAL
      EXTERNAL DECAY
      NBAD = 0
      DELTA = 2.0 / M
      DO 10 J = 1, 4
         ENDPTS(J) = DECAY((J - 1) * DELTA)
         ENDPTS(J + 4) = DECAY((M - 4 + J) * DELTA)
   10 CONTINUE
      DO 30 K = 0, 9
         W = 7.0 * K
         EXACT = (CEXP(CMPLX(-2.0, 2.0 * W)) - 1.0) / CMPLX(-1.0, W)
         CALL DFTINT(DECAY, 0.0, 2.0, W, C, S)
         IF (.NOT. CABS(CMPLX(C, S) - EXACT) .LT. 1E-6) NBAD = NBAD + 1
         TOTAL = 0.0
         DO 20 J = 0, M
            TOTAL = TOTAL
     &         + DECAY(J * DELTA) * CEXP(CMPLX(0.0, W * J * DELTA))
   20    CONTINUE
         CALL DFTCOR(W, DELTA, 0.0, 2.0, ENDPTS, CORRE, CORIM, CORFAC)
         TOTAL = DELTA * (CORFAC * TOTAL + CMPLX(CORRE, CORIM))
         IF (.NOT. CABS(TOTAL - EXACT) .LT. 1E-5) NBAD = NBAD + 1
   30 CONTINUE
      WRITE (*, '(I0, A, I0, A)')
     &   20 - NBAD, ' passed, ', NBAD, ' failed'
      IF (NBAD .GT. 0) STOP 1
      END

      REAL FUNCTION DECAY(T)
      REAL T
      DECAY = EXP(-T)
      END
