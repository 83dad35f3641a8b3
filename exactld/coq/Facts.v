(* How DB depends on the delegations: Facts 1 to 3, and who is a dummy. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From ExactLD Require Import Definitions Accrual Chance.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Facts.
Variables (T : finType) (R : realFieldType) (w : T -> R) (q : R).
Hypothesis w_ge0 : forall i, 0 <= w i.
Implicit Types (d : profile T) (A B C : {set T}) (i j k : T).
Notation wins := (wins w q).
Notation DB := (DB w q).

Lemma weight_mono A B : A \subset B -> weight_of w A <= weight_of w B.
Proof.
by move=> /setIidPr AB; rewrite [X in _ <= X](big_setID A) AB ler_addl sumr_ge0.
Qed.

Lemma weight_add A i : i \notin A -> weight_of w (i |: A) = w i + weight_of w A.
Proof. exact: big_setU1. Qed.

Lemma wins_more d d' A B : accrued d A \subset accrued d' B -> wins d A -> wins d' B.
Proof. by move=> /weight_mono AB /le_trans; apply. Qed.

Lemma wins_mono d A B : A \subset B -> wins d A -> wins d B.
Proof. by move/(accrued_mono d)/wins_more. Qed.

Lemma ler_bool (a b : bool) : (a -> b) -> a%:R <= b%:R :> R.
Proof. by rewrite ler_nat; case: a => // ->. Qed.

Lemma margin_ge0 d i C : 0 <= margin R (wins d) i C.
Proof. by rewrite subr_ge0; apply/ler_bool/wins_mono/subsetU; rewrite subD1set orbT. Qed.

Lemma DB_ge0 d i : 0 <= DB d i.
Proof. by rewrite DB_mean -(mean_const two_unit T 0); apply/ler_mean/margin_ge0. Qed.

Lemma DB_swing d i C : wins d (i |: C) -> ~~ wins d (C :\ i) -> 0 < DB d i.
Proof.
move=> won /negbTE lost; rewrite DB_mean -(mean_const two_unit T 0).
by apply: (@ltr_mean _ _ _ _ C (margin_ge0 d i)); rewrite /margin won lost subr0 ltr01.
Qed.

Lemma DB_counts_swings d i : DB d i =
  #|[set C : {set T} | [&& i \notin C, ~~ wins d C & wins d (i |: C)]]|%:R / 2%:R ^+ #|T|.-1.
Proof.
rewrite /Definitions.DB /banzhaf cardsT -sum1dep_card natr_sum big_mkcondr; congr (_ / _).
apply: eq_big => [C|C _]; first by rewrite subsetD1 subsetT.
have := @wins_mono d C (i |: C) (subsetUr _ _).
by case: (wins d C) => [->|_] //=; rewrite ?subrr // subr0; case: ifP.
Qed.

Lemma DB_dummy d i : dummy (wins d) i -> DB d i = 0.
Proof. by rewrite DB_mean; apply: mean_dummy. Qed.

Lemma DB_dead d i : ~~ live w q d -> DB d i = 0.
Proof.
move=> dead; have lost C : wins d C = false by apply: contraNF dead; apply/wins_mono/subsetT.
by apply: DB_dummy => C; rewrite !lost.
Qed.

(* A move keeps every swing of the mover if it is still accrued wherever it was. *)
Section Move.
Variables (d : profile T) (i j : T).
Hypothesis still_accrued : forall C, i \in accrued d C ->
  (forall x, x \in accrued d (C :\ i) -> x \in accrued (change d i j) C) ->
  i \in accrued (change d i j) C.

Lemma move_keeps_swings C : margin R (wins d) i C <= margin R (wins (change d i j)) i C.
Proof.
rewrite /margin {4}/Definitions.wins accrued_absent ?setD11 // ler_add2r.
apply/ler_bool/wins_more/subsetP; move: (i |: C) => {}C.
have mover : i \in accrued d C -> i \in accrued (change d i j) C.
  move/still_accrued; apply; apply/subsetP; rewrite -(accrued_absent d j (negbT (setD11 i C))).
  exact/accrued_mono/subD1set.
apply: accrued_ind => [x xC vx|x y xC _ dx yA].
  have [xi|xi] := eqVneq x i; first by rewrite xi mover // -xi accrued_voter.
  by rewrite accrued_voter // /votes changeE (negbTE xi).
have [xi _|xi] := eqVneq x i; first by rewrite xi mover // -xi (accrued_step xC dx).
by apply: accrued_step; rewrite // changeE (negbTE xi).
Qed.
End Move.

Lemma fact_1 d i : DB d i <= DB (change d i i) i.
Proof.
rewrite !DB_mean; apply/ler_mean/move_keeps_swings => C /accrued_in iC _.
by rewrite accrued_voter ?votes_change.
Qed.

Lemma fact_2 d i j : d i = Some j -> DB d i <= DB d j.
Proof.
move=> di; have [-> //|ij] := eqVneq i j.
have ji : j != i by rewrite eq_sym.
rewrite !DB_mean [X in X <= _](mean_margin2 _ _ ij) [X in _ <= X](mean_margin2 _ _ ji).
apply: ler_mean => C /=; have -> : C :\ j :\ i = C :\ i :\ j by by_members.
rewrite ler_pmul2l ?invr_gt0 ?ltr0n // [j |: (i |: _)]setUCA ler_add2l.
suff alone : (wins d (i |: C :\ i :\ j))%:R <= (wins d (j |: C :\ i :\ j))%:R :> R.
  exact: ler_sub.
apply/ler_bool/wins_more; rewrite -(@accrued_drop _ _ _ i).
  by rewrite drop_add accrued_mono // subsetU // subD1set orbT.
by apply/negP=> /accrued_next/(_ di)/accrued_in; rewrite !inE eqxx eq_sym (negbTE ij).
Qed.

(* Those above an agent do not need it. *)
Lemma accrued_without d C i j : i \in accrued d C -> j \in above d i -> j \in accrued d (C :\ i).
Proof.
move=> iA; rewrite [j \in above _ _]inE => /andP[ji ij]; have [_] := accrued_above ij iA.
move=> jA; move: j jA ji ij; apply: accrued_ind => [j jC vj ji _|j k jC jk dj kA IH ji ij].
  by rewrite accrued_voter // !inE ji.
have ik := leads_trans ij (leads1 dj); apply: accrued_step (dj) (IH _ ik); first by rewrite !inE ji.
apply: contra ji => /eqP ki; rewrite -(leads_antisym (accruedT iA) ij) //.
by rewrite -ki leads1.
Qed.

Lemma skipping_keeps_swings d k j C : j \in above d k ->
  margin R (wins d) k C <= margin R (wins (change d k j)) k C.
Proof.
move=> kj; apply: move_keeps_swings => {}C kA /(_ j (accrued_without kA kj)).
by apply: accrued_step; rewrite ?changeE ?eqxx ?(accrued_in kA).
Qed.

Lemma fact_3 d k i j : d k = Some i -> d i = Some j -> DB d k <= DB (change d k j) k.
Proof.
move=> dk di; have [->|jk] := eqVneq j k; first exact: fact_1.
rewrite !DB_mean; apply: ler_mean => C; apply: skipping_keeps_swings.
by rewrite inE jk (leads_trans (leads1 dk) (leads1 di)).
Qed.

Lemma accrued_outside d C i x : x \in accrued d C -> x \notin subtree d i ->
  x \in accrued d (C :\ i).
Proof.
have other y : y \notin subtree d i -> y != i.
  by apply: contra => /eqP->; rewrite inE leads_refl inE.
move: x; apply: accrued_ind => [x xC vx /other xi|x y xC _ dx _ IH out].
  by rewrite accrued_voter // !inE xi.
apply: accrued_step (dx) (IH _); first by rewrite !inE other.
by apply: contra out; rewrite !inE; apply/leads_trans/leads1.
Qed.

Lemma evident_dummy_is_dummy d i : evident_dummy w q d i -> dummy (wins d) i.
Proof.
move=> evident C; have [iA|/accrued_drop] := boolP (i \in accrued d C); last first.
  by rewrite /Definitions.wins => ->.
apply/idP/idP; last exact/wins_mono/subD1set.
case/or3P: evident => [|/eqP empty|far _]; first by rewrite -[_ == _]negbK has_guru (accruedT iA).
  move/le_trans; apply; rewrite [X in X <= _](big_setID (subtree d i)) /= -[X in _ <= X]add0r.
  apply: ler_add; first by rewrite -[X in _ <= X]empty; apply/weight_mono/subsetIr.
  by apply/weight_mono/subsetP=> x /setDP[]; apply: accrued_outside.
by apply/(le_trans far)/weight_mono/subsetP=> j; apply: accrued_without.
Qed.

Lemma evident_dummy_has_no_power d i : evident_dummy w q d i -> DB d i = 0.
Proof. by move/evident_dummy_is_dummy/DB_dummy. Qed.

Lemma dictator_by_weight d i : votes d i -> q <= w i -> weight_of w setT / 2%:R < q ->
  dictator (wins d) i.
Proof.
move=> vi holds; rewrite ltr_pdivr_mulr ?ltr0n // mulr_natr mulr2n => majority C.
have [iC|iC] := boolP (i \in C).
  by apply: le_trans holds _; rewrite /weight_of (bigD1 i) ?accrued_voter //= ler_addl sumr_ge0.
apply: contraTF majority => /(ler_add holds) /le_trans won; rewrite -leNgt won //.
by rewrite -weight_add ?accrued_voter // weight_mono ?subsetT.
Qed.
End Facts.
