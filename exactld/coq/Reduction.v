(* Changes to an election that leave every index as it is. *)
From mathcomp Require Import all_ssreflect all_algebra.
From ExactLD Require Import Definitions Accrual Chance Facts.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Embedding.
Variables (S T : finType) (R : realFieldType) (h : S -> T).
Variables (d' : profile S) (d : profile T) (w : T -> R) (q : R).
Hypothesis inj_h : injective h.
Hypothesis same_choices : forall x, d (h x) = omap h (d' x).

Lemma votes_embed x : votes d (h x) = votes d' x.
Proof.
by rewrite /votes same_choices; case: (d' x) => //= y; rewrite !(inj_eq (@Some_inj _)) inj_eq.
Qed.

Lemma accrued_embed (C : {set S}) : accrued d (h @: C) = h @: accrued d' C.
Proof.
apply/eqP; rewrite eqEsubset; apply/andP; split; apply/subsetP.
  apply: accrued_ind => [_ /imsetP[x xC ->]|_ j /imsetP[x xC ->] _ dx _ /imsetP[y yA jy]].
    by rewrite votes_embed => vx; rewrite imset_f // accrued_voter.
  apply/imset_f/(accrued_step xC _ yA).
  by move: dx; rewrite same_choices jy; case: (d' x) => //= z [/inj_h->].
move=> _ /imsetP[x xA ->]; move: x xA; apply: accrued_ind => [x xC vx|x y xC _ dx _].
  by rewrite accrued_voter ?votes_embed ?imset_f.
by apply: accrued_step; rewrite ?imset_f // same_choices dx.
Qed.

Lemma DB_embed x : (forall i, i \notin codom h -> dummy (wins w q d) i) ->
  DB w q d (h x) = DB (w \o h) q d' x.
Proof.
move=> dummies; have seen C : wins w q d C = wins (w \o h) q d' (h @^-1: C).
  have [n] := ubnP #|C|; elim: n C => // n IH C small.
  have [/subsetP inside|/subsetPn[i iC out]] := boolP (C \subset codom h); last first.
    rewrite (dummies i out) IH; last by rewrite (cardsD1 i) iC in small.
    congr wins; apply/setP=> y; rewrite !inE; case: eqP out => // <-.
    by rewrite codom_f.
  have {1}-> : C = h @: (h @^-1: C).
    apply/setP=> i; apply/idP/imsetP => [iC|[y]]; last by rewrite inE => ? ->.
    by have /codomP[y iy] := inside i iC; exists y; rewrite // inE -iy.
  by rewrite /wins accrued_embed /weight_of big_imset //; apply: in2W.
rewrite !DB_mean -[RHS](mean_embed two_unit _ inj_h); apply: eq_mean => C.
have alone : h @^-1: [set h x] = [set x] by apply/setP=> y; rewrite !inE inj_eq.
by rewrite /margin !seen preimsetU preimsetD alone.
Qed.

Lemma dropping_dummies x : (forall i, 0 <= w i) ->
  (forall i, i \notin codom h -> evident_dummy w q d i) -> DB w q d (h x) = DB (w \o h) q d' x.
Proof. by move=> w_ge0 out; apply: DB_embed => i /out; apply: evident_dummy_is_dummy. Qed.

Lemma guru_embed x : guru d (h x) = omap h (guru d' x).
Proof.
case gx: (guru d' x) => [g|] /=.
  case/guruP/andP: gx => vg; move: x; apply: leads_ind => [_|x y _ _ dx _ <-].
    by rewrite guru_voter ?votes_embed.
  by apply: guru_next; rewrite same_choices dx.
apply/eqP; apply: contra_eqT gx; rewrite !has_guru; move hx: (h x) => i iA; move: i iA x hx.
apply: accrued_ind => [i _ vi x hx|i j _ _ di _ IH x hx].
  by rewrite accrued_voter ?inE // -votes_embed hx.
move: di; rewrite -hx same_choices; case dx: (d' x) => [y|//] [/IH].
by apply: accrued_step dx; rewrite inE.
Qed.
End Embedding.

Lemma renaming (S T : finType) (R : realFieldType) (h : S -> T) (d' : profile S) (d : profile T)
    (w : T -> R) q x : bijective h -> (forall y, d (h y) = omap h (d' y)) ->
  DB w q d (h x) = DB (w \o h) q d' x /\ guru d (h x) = omap h (guru d' x).
Proof.
case=> back /can_inj inj_h hK alike; split; last exact: guru_embed.
by apply: DB_embed => // i; rewrite -[i]hK codom_f.
Qed.

Section Weights.
Variables (T : finType) (R : realFieldType) (d : profile T).
Implicit Types (w : T -> R) (q : R).

Lemma eq_DB w q w' q' i : (forall A, (q <= weight_of w A) = (q' <= weight_of w' A)) ->
  DB w q d i = DB w' q' d i.
Proof. by move=> same; rewrite !DB_mean; apply: eq_mean => C; rewrite /margin /wins !same. Qed.

Lemma scaling w q c i : 0 < c -> DB (fun x => c * w x) (c * q) d i = DB w q d i.
Proof. by move=> c_gt0; apply: eq_DB => A; rewrite /weight_of -mulr_sumr ler_pmul2l. Qed.

Lemma capping w q i : (forall x, 0 <= w x) -> 0 <= q ->
  DB (fun x => Num.min (w x) q) q d i = DB w q d i.
Proof.
move=> w_ge0 q_ge0; apply: eq_DB => A; rewrite /weight_of.
have [/exists_inP[x xA big]|/exists_inPn small] := boolP [exists x in A, q <= w x].
  rewrite !(bigD1 x xA) /= (min_r big) !ler_paddr ?sumr_ge0 // => y _.
  by rewrite le_minr w_ge0.
by congr (_ <= _); apply: eq_bigr => x /small; rewrite -ltNge => /ltW/min_l.
Qed.

Lemma rounding_the_quota (w : T -> nat) q m i : m%:R < q <= m.+1%:R ->
  DB (fun x => (w x)%:R) m.+1%:R d i = DB (fun x => (w x)%:R) q d i.
Proof.
case/andP=> low high; apply: eq_DB => A; rewrite /weight_of -natr_sum.
apply/idP/idP => [/(le_trans high) //|/(lt_le_trans low)].
by rewrite ltr_nat ler_nat.
Qed.
End Weights.
