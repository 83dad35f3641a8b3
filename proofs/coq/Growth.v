(* Why shapes may be grown. If nobody wins without the guru r, every swing holds r. So the others
   have half the power that they have with r gone and its weight taken off the quota. As voters they
   have those swings too, and perhaps more. *)
From mathcomp Require Import all_ssreflect all_algebra.
From ExactLD Require Import Definitions Accrual Chance Facts.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Growth.
Variables (T : finType) (R : realFieldType) (w : T -> R) (q : R) (r : T).
Hypothesis w_ge0 : forall i, 0 <= w i.
Implicit Types (d : profile T) (C : {set T}) (i : T).

Lemma gone d C : r \notin accrued (without_guru d r) C.
Proof. by rewrite accruedE ffunE eqxx andbF. Qed.

Lemma accrued_with_guru d C : votes d r -> accrued d (r |: C) = r |: accrued (without_guru d r) C.
Proof.
move=> vr; have rA : r \in accrued d (r |: C) by rewrite accrued_voter ?setU11.
apply/eqP; rewrite eqEsubset subUset sub1set rA /=; apply/andP; split; apply/subsetP.
  apply: accrued_ind => [x|x y]; rewrite !in_setU1; have [//|/negbTE xr] /= := eqVneq x r.
    by move=> xC /eqP dx; rewrite accrued_voter // /votes ffunE xr dx if_same.
  move=> xC _ dx _; rewrite [x \in accrued _ _]accruedE xC ffunE xr dx (inj_eq (@Some_inj _)).
  by case: (y == r) => /= [|->]; rewrite ?eqxx ?orbT.
apply: accrued_ind => [x|x y] /(setU1r r) xC; rewrite /votes ffunE; case: (x == r) => //.
  by case: (d x =P Some r) => [dx _|_ vx]; [apply: accrued_step dx rA | rewrite accrued_voter].
by move=> xy; case: ifP => [_ [/eqP]|_ dx _]; [rewrite (negbTE xy) | apply: accrued_step].
Qed.

Lemma margin_with_guru d i C : votes d r -> i != r ->
  margin R (wins w q d) i (r |: C) = margin R (wins w (q - w r) (without_guru d r)) i C.
Proof.
move=> vr /eqP ir; rewrite /margin setUCA; have -> : (r |: C) :\ i = r |: C :\ i by by_members.
by rewrite /wins !accrued_with_guru // !weight_add ?gone // !ler_subl_addl.
Qed.

Lemma by_the_guru d i : votes d r -> i != r -> 2%:R * DB w q d i =
  DB w (q - w r) (without_guru d r) i + mean (fun C => margin R (wins w q d) i (C :\ r)).
Proof.
move=> vr ir; rewrite !DB_mean mulrC (mean_split r); congr (_ + _).
by apply: eq_mean => C; apply: margin_with_guru.
Qed.

Lemma essential_guru d i : votes d r -> weight_of w (~: subtree d r) < q -> i != r ->
  let smaller := without_guru d r in
  2%:R * DB w q d i = DB w (q - w r) smaller i /\
  DB w (q - w r) (change smaller i i) i <= 2%:R * DB w q (change d i i) i.
Proof.
move=> vr essential ir /=; have ri : (r == i) = false by rewrite eq_sym (negbTE ir).
have lost C : r \notin C -> wins w q d C = false.
  move=> rC; apply/negbTE; rewrite -ltNge; apply: le_lt_trans essential.
  apply/weight_mono/subsetP=> // x xA; rewrite !inE; apply: contra rC.
  by case/accrued_above/(_ xA) => /leads_end.
split; rewrite by_the_guru // ?/votes ?changeE ?ri //.
  rewrite -[RHS]addr0 -[X in _ = _ + X](mean_const two_unit T); congr (_ + _).
  by apply: eq_mean => C; rewrite /margin !lost ?subrr // !inE eqxx ?ri ?andbF.
have -> : without_guru (change d i i) r = change (without_guru d r) i i.
  by apply/ffunP=> x; rewrite !ffunE; case: (x =P i) => // ->; rewrite (negbTE ir) if_same.
by rewrite ler_addl -(mean_const two_unit T 0); apply: ler_mean => C; apply: margin_ge0.
Qed.
End Growth.
