(* What each of an agent's options brings it. Under a delegate it swings the coalitions that it
   would swing as a voter, and that accrue the delegate. So two lists of indices, one with the
   agent voting and one with it abstaining, give its power under everyone. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From ExactLD Require Import Definitions Accrual Chance Facts Recurrence Rules.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Abstainer.
Variables (T : finType) (d : profile T) (i : T).
Hypothesis abstains : d i = None.
Implicit Types (C : {set T}) (j : T).
Notation voting := (change d i i).

Lemma accrued_abstainer C : accrued d (C :\ i) = accrued d C.
Proof. by rewrite accrued_drop // accruedE abstains andbF. Qed.

Lemma accrued_left C j : accrued (change d i j) (C :\ i) = accrued d C.
Proof. by rewrite accrued_absent ?setD11 ?accrued_abstainer. Qed.

Lemma accrued_joining C j : j != i ->
  accrued (change d i j) C = if j \in accrued d C then accrued voting C else accrued d C.
Proof.
move=> ji; have chosen : change d i j i = Some j by rewrite changeE eqxx.
rewrite -(accrued_left C j); case: ifPn => [jA|jA]; last first.
  rewrite accrued_drop //; apply: contra jA => /accrued_without; apply.
  by rewrite inE ji leads1.
apply/eqP; rewrite eqEsubset -{1}(change_twice d i j i) voting_keeps_gurus; apply/subsetP.
have mover : i \in C -> i \in accrued (change d i j) C.
  by move=> iC; apply/(accrued_step iC chosen)/(subsetP _ _ jA)/accrued_mono/subD1set.
have others x : x != i -> change d i j x = voting x by rewrite !changeE => /negbTE->.
apply: accrued_ind => [x|x y]; have [->|/others same] := eqVneq x i => xC; rewrite ?mover //.
  by rewrite /votes -same => vx; rewrite accrued_voter.
by rewrite -same => _ dx _; apply: accrued_step dx.
Qed.

Lemma has_choice j : j \in accrued d setT -> j != i.
Proof. by apply: contraTneq => ->; rewrite accruedE abstains andbF. Qed.

Lemma accrued_aside C j : j \in accrued d setT -> j \in accrued voting C -> j \in accrued d C.
Proof.
move: j; apply: accrued_ind => [j _ vj /accrued_in|j k _ _ dj _ IH jA].
  by rewrite accrued_voter.
apply/(accrued_step (accrued_in jA) dj)/IH/(accrued_next jA).
by rewrite changeE; case: eqP dj => // ->; rewrite abstains.
Qed.

Variables (R : realFieldType) (w : T -> R) (q : R).
Notation margin d := (margin R (wins w q d)).

Lemma margin_under j C : j != i ->
  margin (change d i j) i C = (j \in accrued d C)%:R * margin voting i C.
Proof.
move=> ji; rewrite /Chance.margin /wins !accrued_left accrued_joining //.
rewrite -(accrued_abstainer (i |: C)) drop_add accrued_abstainer.
by case: ifP; rewrite ?mul1r ?mul0r ?subrr.
Qed.

Lemma power_under_each_delegate j k : guru d j != None -> d j = Some k ->
  2%:R * DB w q (change d i j) i =
  DB w q (change d i (if k == j then i else k)) i + (DB w q voting j - DB w q d j).
Proof.
rewrite has_guru => jA dj; have ji := has_choice jA; have ki := has_choice (accrued_next jA dj).
pose gain := margin voting i; pose with_j C := (open d j C)%:R * gain (j |: C).
pose without_j C := (open d j C)%:R * gain (C :\ j).
have -> : 2%:R * DB w q (change d i j) i = mean with_j.
  rewrite DB_mean mulrC (mean_split j) -meanD; apply: eq_mean => C.
  rewrite (margin_under (j |: C) ji) (margin_under (C :\ j) ji) (accruedE d (C :\ j)) setD11.
  by rewrite mul0r addr0.
have -> : DB w q (change d i (if k == j then i else k)) i = (mean with_j + mean without_j) / 2%:R.
  rewrite DB_mean (mean_halves j) /with_j /without_j; have [kj|kj] := eqVneq k j.
    by congr ((_ + _) / _); apply: eq_mean => C; rewrite open_voter ?mul1r // /votes dj kj.
  congr ((_ + _) / _); apply: eq_mean => C; rewrite (margin_under _ ki).
    by rewrite /open [j \in accrued _ _]accruedE setU11 dj (eq_sym j) (negbTE kj).
  by rewrite (@open_delegator _ _ k) //; apply/delegatorP; rewrite eq_sym.
suff -> : DB w q voting j - DB w q d j = (mean with_j - mean without_j) / 2%:R by field.
have -> : DB w q d j = mean (fun C => margin voting j (C :\ i)).
  rewrite DB_mean; apply: eq_mean => C; rewrite /Chance.margin /wins -!(accrued_left _ i).
  move/eqP: ji => ji; have -> : j |: C :\ i = (j |: C) :\ i by by_members.
  by have -> : C :\ i :\ j = C :\ j :\ i by by_members.
suff <- : mean (fun C => margin voting j (i |: C)) - mean (fun C => margin voting j (C :\ i)) =
          mean with_j - mean without_j by rewrite DB_mean (mean_halves i); field.
rewrite -!meanB; apply: eq_mean => C; rewrite /with_j /without_j -mulrBr.
have [opened|closed] := boolP (open d j C).
  rewrite mul1r /gain /Chance.margin setUCA; move/eqP: ji => ji.
  have -> : (i |: C) :\ j = i |: C :\ j by by_members.
  have -> : j |: C :\ i = (j |: C) :\ i by by_members.
  have -> : C :\ i :\ j = C :\ j :\ i by by_members.
  by ring.
suff idle (D : {set T}) : D :\ i = C :\ i -> margin voting j D = 0.
  by rewrite !idle ?drop_add ?subrr ?mul0r // setDDl setUid.
move=> same; rewrite /Chance.margin /wins -(drop_add D) accrued_drop ?subrr //.
apply: contra closed => /(accrued_aside jA).
by rewrite /open -accrued_abstainer setDUl same -setDUl accrued_abstainer.
Qed.
End Abstainer.
