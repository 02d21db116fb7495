; sbml-wrdef1 steady-state proof, format 1
; Written by sbml-wrdef1 0.2.0.
;
; The model, reduced to the variables that change and that some rate reads, is written as dx/dt = W
; t(x). Each term t_j is positive wherever all variables are, and variables are amounts. Every check
; below must answer unsat. That proves the claim above it, given that W and the terms are those of
; the model.
(set-info :smt-lib-version 2.6)
(set-logic QF_LRA)

; CLAIM. Each compatibility class has at most one positive steady state, at all parameter values
; with the same signs as the current ones.
(push 1)
(declare-const t0 Real) ; |k_on/cell| * |E*S|
(declare-const t1 Real) ; |k_off| * |C|
(assert (= (+ t0 (* (- 1) t1)) 0)) ; dC/dt
(assert (= (+ (* (- 1) t0) t1) 0)) ; dE/dt
(assert (= (+ (* (- 1) t0) t1) 0)) ; dS/dt
; Each of these rows follows from the equations.
(push 1)
(define-fun row0 () Real (+ t0 (* (- 1) t1)))
(assert (distinct row0 0))
(check-sat)
(pop 1)
(pop 1)
; Each of these sums is conserved, whatever values the terms have.
(push 1)
(declare-const t0 Real)
(declare-const t1 Real)
(define-fun d0 () Real (+ (* (- 1) t0) t1)) ; dE/dt
(define-fun d1 () Real (+ (* (- 1) t0) t1)) ; dS/dt
(define-fun d2 () Real (+ t0 (* (- 1) t1))) ; dC/dt
(define-fun law0 () Real (+ d0 d2))
(define-fun law1 () Real (+ d1 d2))
(assert (or (distinct law0 0) (distinct law1 0)))
(check-sat)
(pop 1)
; Let x and x' be positive steady states, and let each u be log(f(x')/f(x)) for some positive f.
; Each assertion but the last says that, of some numbers, one is positive exactly if another is
; negative. The log-ratio of a sum is inside those of its parts: between the least and the greatest,
; or equal to them all. By a row, two sums of terms are equal at both states, so one number is
; inside the log-ratios on both sides. The last assertion says that the states differ; exchanging
; them makes the difference positive. By a law, states of one class have the same total.
(push 1)
(declare-const u0 Real) ; E
(declare-const u1 Real) ; S
(declare-const u2 Real) ; C
; t0 has the log-ratio (+ u0 u1)
; t1 has the log-ratio u2
(assert (= (+ u0 u1 (* (- 1) u2)) 0)) ; row 0
(assert (= (or (> u0 0) (> u2 0)) (or (< u0 0) (< u2 0)))) ; law 0
(assert (= (or (> u1 0) (> u2 0)) (or (< u1 0) (< u2 0)))) ; law 1
(assert (or (> u0 0) (> u1 0) (> u2 0)))
(check-sat)
(pop 1)
(exit)
