(* Averages over a uniformly random coalition. DB is one, and most proofs compare two of them
   coalition by coalition. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From ExactLD Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma card_coalitions (T : finType) : #|{set T}| = (2 ^ #|T|)%N.
Proof. by rewrite -[#|T|]cardsT -card_powerset powersetT cardsT. Qed.

Section Sets.
Variable T : finType.
Implicit Types (C : {set T}) (i : T).

Lemma add_member C i : i \in C -> i |: C = C.
Proof. by move=> iC; apply/setUidPr; rewrite sub1set. Qed.

Lemma drop_stranger C i : i \notin C -> C :\ i = C.
Proof. by move=> iC; apply/setDidPl; rewrite disjoint_sym disjoints1. Qed.

Lemma drop_add C i : (i |: C) :\ i = C :\ i.
Proof. by apply/setP=> x; rewrite !inE; case: eqP. Qed.
End Sets.

(* Decides an equation between sets built from named agents, by cases on the element. *)
Ltac by_members :=
  let x := fresh "x" in
  apply/setP=> x; rewrite !inE;
  repeat match goal with |- context [x == ?i] => case: (x =P i) => [?|?] end;
  subst => //=; rewrite ?andbT ?andbF ?orbT ?orbF //.

(* K is the ordered field, or the polynomials over it. *)
Section Mean.
Variable K : comUnitRingType.
Hypothesis two_unit : (2%:R : K) \is a GRing.unit.

Definition mean (T : finType) (F : {set T} -> K) := (\sum_C F C) / 2%:R ^+ #|T|.

Section OneType.
Variable T : finType.
Implicit Types (F H : {set T} -> K) (A C D : {set T}).

Lemma sum_mean F : \sum_C F C = mean F * 2%:R ^+ #|T|.
Proof. by rewrite divrK ?unitrX. Qed.

Lemma eq_mean F H : F =1 H -> mean F = mean H.
Proof. by move=> FH; congr (_ / _); apply: eq_bigr. Qed.

Lemma mean_const c : mean (fun _ : {set T} => c) = c.
Proof. by rewrite /mean sumr_const card_coalitions -[c *+ _]mulr_natr natrX mulrK ?unitrX. Qed.

Lemma meanD F H : mean (fun C => F C + H C) = mean F + mean H.
Proof. by rewrite /mean big_split mulrDl. Qed.

Lemma meanB F H : mean (fun C => F C - H C) = mean F - mean H.
Proof. by rewrite /mean sumrB mulrBl. Qed.

Lemma meanZ c F : mean (fun C => c * F C) = c * mean F.
Proof. by rewrite /mean -mulr_sumr mulrA. Qed.

Lemma mean_split i F : mean F * 2%:R = mean (fun C => F (i |: C)) + mean (fun C => F (C :\ i)).
Proof.
pose toggle C := if i \in C then C :\ i else i |: C.
have toggleK : involutive toggle.
  move=> C; rewrite /toggle; have [iC|iC] := boolP (i \in C).
    by rewrite setD11 setD1K.
  by rewrite setU11 setU1K.
have toggled : mean F = mean (F \o toggle) by rewrite /mean (reindex_inj (inv_inj toggleK)).
rewrite mulr_natr mulr2n {2}toggled -!meanD; apply: eq_mean => C /=; rewrite /toggle.
by case: ifPn => iC; [rewrite add_member | rewrite drop_stranger // addrC].
Qed.

Definition depends_on (X : Type) A (F : {set T} -> X) := forall C D, {in A, C =i D} -> F C = F D.

(* Exchanging the parts outside A permutes the pairs of coalitions. *)
Lemma independent A F H : depends_on A F -> depends_on (~: A) H ->
  mean (fun C => F C * H C) = mean F * mean H.
Proof.
move=> onF onH; pose mix C D := [set x | if x \in A then x \in C else x \in D].
pose exchange (p : {set T} * {set T}) := (mix p.1 p.2, mix p.2 p.1).
have exchangeK : involutive exchange.
  by case=> C D; congr pair; apply/setP=> x; rewrite !inE; case: (x \in A).
rewrite [RHS]mulrACA [RHS]mulrA; congr (_ / _); apply: canRL (mulrK (unitrX _ two_unit)) _.
rewrite -natrX -card_coalitions -sumr_const !big_distrlr !pair_bigA /=.
rewrite (reindex_inj (inv_inj exchangeK)); apply: eq_bigr => -[C D] _ /=; rewrite mulr1.
by congr (_ * _); [apply: onF | apply: onH] => x; rewrite !inE; case: (x \in A).
Qed.

Lemma independent_family (I : finType) (P : pred I) (A : I -> {set T}) (F : I -> {set T} -> K) :
  (forall u, P u -> depends_on (A u) (F u)) ->
  (forall u v x, P u -> P v -> x \in A u -> x \in A v -> u = v) ->
  mean (fun C => \prod_(u | P u) F u C) = \prod_(u | P u) mean (F u).
Proof.
move=> onF apart; elim: (index_enum I) (index_enum_uniq I) => [_|u s IH /andP[us /IH {}IH]].
  by under eq_mean do rewrite big_nil; rewrite big_nil mean_const.
under eq_mean do rewrite big_cons; rewrite big_cons; case: ifP => // Pu.
rewrite -IH (independent (onF u Pu)) // => C D CD; rewrite big_seq_cond [RHS]big_seq_cond.
apply: eq_bigr => v /andP[vs Pv]; apply: onF => // x xv; apply: CD; rewrite inE.
by apply: contra us => xu; rewrite (apart u v x).
Qed.
End OneType.

(* A random coalition, seen on some of the agents, is a random coalition of those. *)
Lemma mean_embed (S T : finType) (h : S -> T) (F : {set S} -> K) : injective h ->
  mean (fun C : {set T} => F (h @^-1: C)) = mean F.
Proof.
move=> inj_h; pose graft (C : {set T}) (D : {set S}) :=
  [set x | if [pick y | h y == x] is Some y then y \in D else x \in C].
have graftK C D : h @^-1: graft C D = D.
  by apply/setP=> y; rewrite !inE; case: pickP => [z /eqP/inj_h->|/(_ y)]; rewrite ?eqxx.
pose exchange (p : {set T} * {set S}) := (graft p.1 p.2, h @^-1: p.1).
have exchangeK : involutive exchange.
  case=> C D; congr pair; rewrite /= ?graftK //; apply/setP=> x; rewrite !inE.
  by case: pickP => // y /eqP<-; rewrite inE.
apply: canLR (mulrK (unitrX _ two_unit)) _; rewrite mulrAC.
apply: canRL (mulrK (unitrX _ two_unit)) _.
rewrite -!natrX -!card_coalitions -!sumr_const [RHS]mulrC !big_distrlr !pair_bigA /=.
by rewrite (reindex_inj (inv_inj exchangeK)); apply: eq_bigr => p _; rewrite graftK mulr1 mul1r.
Qed.
End Mean.

Section Banzhaf.
Variables (T : finType) (R : realFieldType).
Implicit Types (F H : {set T} -> R) (N C : {set T}) (v : pred {set T}).

Lemma two_neq0 : 2%:R != 0 :> R. Proof. by rewrite pnatr_eq0. Qed.
Lemma two_unit : (2%:R : R) \is a GRing.unit. Proof. by rewrite unitfE two_neq0. Qed.

Lemma ler_mean F H : (forall C, F C <= H C) -> mean F <= mean H.
Proof. by move=> FH; rewrite ler_pmul2r ?invr_gt0 ?exprn_gt0 ?ltr0n //; apply: ler_sum. Qed.

Lemma ltr_mean F H C : (forall C, F C <= H C) -> F C < H C -> mean F < mean H.
Proof.
move=> FH less; rewrite ltr_pmul2r ?invr_gt0 ?exprn_gt0 ?ltr0n //.
by rewrite (bigD1 C) // [X in _ < X](bigD1 C) //= ltr_le_add // ler_sum.
Qed.

Lemma mean_halves i F :
  mean F = (mean (fun C => F (i |: C)) + mean (fun C => F (C :\ i))) / 2%:R.
Proof. by rewrite -mean_split mulfK ?two_neq0. Qed.

Lemma mean_within N F :
  mean (fun C => F (C :&: N)) = (\sum_(C : {set T} | C \subset N) F C) / 2%:R ^+ #|N|.
Proof.
pose inside C : R := (C \subset N)%:R.
have chance : mean inside * 2%:R ^+ #|T| = 2%:R ^+ #|N|.
  rewrite -(sum_mean two_unit) -natrX -card_powerset -sumr_const [RHS]big_mkcond.
  by apply: eq_bigr => C _; rewrite powersetE /inside; case: ifP.
apply: canRL (mulfK (expf_neq0 _ two_neq0)) _.
rewrite -chance mulrA -(@independent _ two_unit _ N) -?(sum_mean two_unit).
- rewrite [RHS]big_mkcond; apply: eq_bigr => C _; rewrite /inside.
  by case: ifP => [/setIidPl->|]; rewrite ?mulr1 ?mulr0.
- by move=> C D CD; congr F; apply/setP=> x; rewrite !inE; apply/andb_id2r/CD.
move=> C D CD; congr (nat_of_bool _)%:R; rewrite -!setD_eq0 !setDE; congr (_ == _).
by apply/setP=> x; rewrite !in_setI; apply/andb_id2r/CD.
Qed.

Definition margin v i C : R := (v (i |: C))%:R - (v (C :\ i))%:R.

Lemma banzhaf_mean N v i : i \in N -> (forall C, v (C :&: N) = v C) ->
  banzhaf R N v i = mean (margin v i).
Proof.
move=> iN onN; rewrite /banzhaf (cardsD1 i N) iN /= -mean_within; apply: eq_mean => C.
by rewrite /margin -[v (i |: C)]onN -[v (C :\ i)]onN; congr ((v _)%:R - (v _)%:R); by_members.
Qed.

Lemma DB_mean (w : T -> R) q d i : DB w q d i = mean (margin (wins w q d) i).
Proof. by apply: banzhaf_mean => [|C]; rewrite ?inE ?setIT. Qed.

Lemma mean_dummy v i : dummy v i -> mean (margin v i) = 0.
Proof.
move=> idle; rewrite -[RHS](mean_const two_unit T); apply: eq_mean => C.
by rewrite /margin idle drop_add subrr.
Qed.

(* Two agents' power, by the four ways in which they can be present. *)
Lemma mean_margin2 v i j : i != j ->
  mean (margin v i) = mean (fun C => let C := C :\ i :\ j in
    2%:R^-1 * ((v (i |: (j |: C)))%:R - (v C)%:R + ((v (i |: C))%:R - (v (j |: C))%:R))).
Proof.
move=> /eqP ij; rewrite (mean_halves j) meanZ mulrC -meanD; congr (_ * _); apply: eq_mean => C.
rewrite /margin; have -> : i |: (j |: C :\ i :\ j) = i |: (j |: C) by by_members.
have -> : (j |: C) :\ i = j |: C :\ i :\ j by by_members.
have -> : i |: C :\ j = i |: C :\ i :\ j by by_members.
have -> : C :\ j :\ i = C :\ i :\ j by by_members.
by ring.
Qed.
End Banzhaf.
Arguments two_unit {R}.
Arguments two_neq0 {R}.
