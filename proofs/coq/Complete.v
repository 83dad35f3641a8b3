(* Theorem 3. In a star, an agent's power is made of the chances that a random part of some set
   has exactly a given size. Such a chance grows with the set, as long as the size is at least
   half of it. That one fact stands in for the paper's Lemma 6, and needs no binomials. *)
From mathcomp Require Import all_ssreflect all_algebra ring zify.
From ExactLD Require Import Definitions Accrual Chance Facts Rules.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Exactly.
Variables (T : finType) (R : realFieldType) (m : nat).
Implicit Types (A B C : {set T}).

(* The chance that a coalition's members in A, and s more, are m. *)
Definition exactly A s : R := mean (fun C => (#|C :&: A| + s == m)%N%:R).

Lemma exactly_split x A s : x \in A ->
  exactly A s = (exactly (A :\ x) s.+1 + exactly (A :\ x) s) / 2%:R.
Proof.
move=> xA; rewrite /exactly (mean_halves x); congr ((_ + _) / _); apply: eq_mean => C.
  rewrite (cardsD1 x) !inE eqxx xA addnS.
  by have -> : (x |: C) :&: A :\ x = C :&: (A :\ x) by by_members.
by have -> : (C :\ x) :&: A = C :&: (A :\ x) by by_members.
Qed.

Lemma exactly_nearer A s t : (s <= t)%N -> (#|A| + s + t <= 2 * m)%N -> exactly A s <= exactly A t.
Proof.
move size: #|A| => n; elim: n A s t size => [|n IH] A s t size st room.
  rewrite (cards0_eq size); apply: ler_mean => C; rewrite setI0 cards0 ler_nat; lia.
have [-> //|ne] := eqVneq s t; have /card_gt0P[x xA] : (0 < #|A|)%N by rewrite size.
have smaller : #|A :\ x| = n by move: size; rewrite (cardsD1 x) xA => -[].
rewrite (exactly_split s xA) (exactly_split t xA) ler_pmul2r ?invr_gt0 ?ltr0n // addrC.
by apply: ler_add; apply: IH => //; lia.
Qed.

Lemma exactly_mono A B s : A \subset B -> (#|B| + 2 * s <= 2 * m)%N -> exactly A s <= exactly B s.
Proof.
have [n] := ubnP #|B|; elim: n B => // n IH B small AB room.
have [BA|/subsetPn[x xB xA]] := boolP (B \subset A).
  by have /eqP-> : A == B by rewrite eqEsubset AB.
move: small room; rewrite (cardsD1 x B) xB; move size: #|B :\ x| => k small room.
apply: le_trans (IH (B :\ x) _ _ _) _; rewrite ?subsetD1 ?AB ?size //; first by lia.
rewrite (exactly_split s xB) ler_pdivl_mulr ?ltr0n // mulr_natr mulr2n ler_add2r.
by apply: exactly_nearer; rewrite ?size; lia.
Qed.
End Exactly.

Section Stars.
Variables (T : finType) (R : realFieldType) (G : game T R) (best : T).
Hypothesis unit_weights : one_vote_each G.
Implicit Types (C D : {set T}) (i j h : T).
Notation star := (star best).

Let reaches k := quota G <= k%:R.
Let reached : exists k, reaches k.
Proof. by exists #|T|; case: unit_weights => _ /andP[]. Qed.
Let m := ex_minn reached.

Let quotaE k : (quota G <= k%:R) = (m <= k)%N.
Proof.
rewrite /m; case: ex_minnP => least enough minimal; apply/idP/idP => [/minimal //|].
by rewrite -(ler_nat R); apply: le_trans.
Qed.

Let majority : (#|T| < 2 * m)%N.
Proof.
have [_ /andP[half _]] := unit_weights.
by rewrite -(ltr_nat R) natrM -ltr_pdivr_mull ?ltr0n // mulrC (lt_le_trans half) ?quotaE.
Qed.

Let winsE d C : wins (weight G) (quota G) d C = (m <= #|accrued d C|)%N.
Proof.
by rewrite -quotaE -sumr_const; congr (_ <= _); apply: eq_bigr => i _; case: unit_weights.
Qed.

Notation exactly := (exactly R m).

(* Everyone votes, or delegates to a voter: x to `to x`. Nobody else delegates to j. *)
Lemma power_flat (d : profile T) (to : T -> T) j : (forall x, d x = Some (to x)) ->
  (forall x, to (to x) = to x) -> (forall x, to x = j -> x = j) ->
  power G d j =
  mean (fun C => ((to j \in j |: C) && (#|[set x in C :\ j | to x \in C]| + 1 == m)%N)%:R).
Proof.
move=> dE flat leaf; have accE C : accrued d C = [set x in C | to x \in C].
  apply/setP=> x; rewrite accruedE dE accruedE dE flat eqxx andbT inE.
  by case: eqP => // <-; case: (x \in C).
rewrite /power DB_mean; apply: eq_mean => C; rewrite /margin !winsE !accE (cardsD1 j).
set others := [set x in C :\ j | to x \in C].
have to_other x : x != j -> (to x == j) = false by apply: contraNF => /eqP/leaf->.
have -> : [set x in j |: C | to x \in j |: C] :\ j = others.
  by apply/setP=> x; rewrite !inE; case: (eqVneq x j) => //= /to_other->.
have -> : [set x in C :\ j | to x \in C :\ j] = others.
  by apply/setP=> x; rewrite !inE; case: (eqVneq x j) => //= /to_other->.
rewrite inE setU11 /=; case: (to j \in _); rewrite ?subrr //= addn1 add1n leq_eqVlt ltnS eq_sym.
by case: eqP => [<-|]; rewrite ?ltnn ?subr0 ?subrr.
Qed.

Lemma power_delegator D j : j \in D -> j != best ->
  power G (star D) j = exactly ([set~ j] :\ best) 2 / 2%:R.
Proof.
move=> jD jb; rewrite (@power_flat _ (fun x => if x \in D then best else x)); first last.
- by move=> x; case: ifP => // _ bj; rewrite bj eqxx in jb.
- by move=> x; case xD: (x \in D); rewrite ?xD ?if_same.
- by move=> x; rewrite ffunE.
rewrite (mean_halves best) -meanD jD; congr (_ / _); apply: eq_mean => C.
rewrite (cardsD1 best) !inE eqxx eq_sym (negbTE jb) if_same eqxx /= addr0 add1n addSnnS.
congr (nat_of_bool (_ + _ == _)%N)%:R; apply: eq_card => x; rewrite !inE.
by case: (x \in D); rewrite ?eqxx; case: eqP; case: eqP; case: (x \in C).
Qed.

Lemma power_voter D j : j \notin D -> j != best ->
  power G (star D) j = (exactly ([set~ j] :\ best) 2 + exactly ([set~ j] :\ best :\: D) 1) / 2%:R.
Proof.
move=> jD jb; rewrite (@power_flat _ (fun x => if x \in D then best else x)); first last.
- by move=> x; case: ifP => // _ bj; rewrite bj eqxx in jb.
- by move=> x; case xD: (x \in D); rewrite ?xD ?if_same.
- by move=> x; rewrite ffunE.
rewrite (mean_halves best) (negbTE jD); congr ((_ + _) / _); apply: eq_mean => C; rewrite setU11 /=.
  rewrite (cardsD1 best) !inE eqxx (eq_sym best) (negbTE jb) if_same eqxx add1n addSnnS.
  congr (nat_of_bool (_ + _ == _)%N)%:R; apply: eq_card => x; rewrite !inE.
  by case: (x \in D); rewrite ?eqxx; case: eqP; case: eqP; case: (x \in C).
congr (nat_of_bool (_ + _ == _)%N)%:R; apply: eq_card => x; rewrite !inE.
by case: (x \in D); rewrite ?eqxx; case: eqP; case: eqP; case: (x \in C).
Qed.

Lemma power_defector D j h : j != best -> h != best -> h != j -> h \notin D ->
  power G (change (star D) j h) j =
  (exactly ([set~ j] :\ best :\ h) 3 + exactly ([set~ j] :\ best :\ h :\: D) 2) / 2%:R / 2%:R.
Proof.
move=> /negbTE jb /negbTE hb /negbTE hj /negbTE hD.
have [bj bh] : (best == j) = false /\ (best == h) = false by rewrite !(eq_sym best).
pose to x := if x == j then h else if x \in D then best else x.
have [to_h to_best to_j] : [/\ to h = h, to best = best & to j = h].
  by rewrite /to hj hD bj if_same eqxx.
rewrite (@power_flat _ to); first last.
- by move=> x; rewrite /to; case: eqP => // _; case: ifP => // _ /eqP; rewrite bj.
- by move=> x; rewrite {2 3}/to; case: ifP => // xj; case: ifP => // xD; rewrite /to xj xD.
- by move=> x; rewrite !ffunE /to; case: eqP.
rewrite (mean_halves h) -meanD to_j (mean_halves best); congr ((_ + _) / _ / _);
  apply: eq_mean => C.
  rewrite (cardsD1 h) (cardsD1 best) !inE to_h to_best !eqxx hj bj bh /= addr0 !add1n !addSnnS.
  congr (nat_of_bool (_ + _ == _)%N)%:R; apply: eq_card => x; rewrite !inE /to.
  by case: (x == j); case: (x \in D); rewrite ?eqxx ?orbT; do !case: eqP; case: (x \in C).
rewrite (cardsD1 h) !inE to_h !eqxx hj /= addr0 add1n addSnnS.
congr (nat_of_bool (_ + _ == _)%N)%:R; apply: eq_card => x; rewrite !inE /to.
by case: (x == j); case: (x \in D); rewrite ?eqxx ?bh; do !case: eqP; case: (x \in C).
Qed.

Lemma lemma_3 D D' j : j \in D -> j \in D' -> j != best -> power G (star D) j = power G (star D') j.
Proof. by move=> jD jD' jb; rewrite !power_delegator. Qed.

Let size_others j : j != best -> #|T| = #|[set~ j] :\ best|.+2.
Proof.
by move=> jb; rewrite -(cardsC [set j]) cards1 (cardsD1 best) !inE eq_sym jb.
Qed.

Lemma lemma_4 D D' j : D \subset D' -> j \notin D' -> j != best ->
  power G (star D') j <= power G (star D) j.
Proof.
move=> more jD' jb; have jD := contra (subsetP more j) jD'.
rewrite !power_voter // ler_pmul2r ?invr_gt0 ?ltr0n // ler_add2l exactly_mono ?setDS //.
apply: leq_trans (ltnW majority); rewrite (size_others jb) addn2 !ltnS.
exact/subset_leq_card/subsetDl.
Qed.

Lemma change_star D j : change (star D) j best = star (j |: D).
Proof. by apply/ffunP=> x; rewrite !ffunE !inE; case: eqP. Qed.

Lemma lemma_5 D j h :
  j != best -> h != j -> power G (change (star D) j h) j <= power G (star (j |: D)) j.
Proof.
move=> jb hj; have [->|hb] := eqVneq h best; first by rewrite change_star.
have [hD|hD] := boolP (h \in D).
  rewrite -change_star -(change_twice _ j h best); apply: (@fact_3 _ _ _ _ _ _ _ h).
  - by case: unit_weights => one _ i; rewrite one ler01.
  - by rewrite changeE eqxx.
  by rewrite !ffunE (negbTE hj) hD.
have other : h \in [set~ j] :\ best by rewrite !inE hb.
rewrite power_defector // power_delegator ?setU11 // (exactly_split _ _ _ other).
rewrite !ler_pmul2r ?invr_gt0 ?ltr0n // ler_add2l exactly_mono ?subsetDl //.
by apply: leq_trans majority; rewrite (size_others jb) [in X in (_ <= X)%N](cardsD1 h) other addn4.
Qed.

Lemma star_guru D j : guru (star D) j = Some (if j \in D then best else j).
Proof.
rewrite (guru_next (ffunE _ j : star D j = _)) guru_voter // /votes ffunE.
by case jD: (j \in D); rewrite ?jD ?if_same.
Qed.

Lemma star_live D : live (weight G) (quota G) (star D).
Proof.
have [_ /andP[_]] := unit_weights; rewrite /live winsE quotaE => /leq_trans; apply.
by apply/subset_leq_card/subsetP=> x _; rewrite -has_guru star_guru.
Qed.

Hypothesis fine : well_formed G.
Hypothesis most_accurate : forall i, accuracy G i <= accuracy G best.
Variables (turns : seq T) (on_tie : {set T} -> T -> bool).
Notation turn := (turn G best on_tie).
Notation round := (round G best turns on_tie).
Notation result := (algorithm_1 G best turns on_tie).

Let accurate i : 0 <= accuracy G i. Proof. by case: fine => _ _ /(_ i)/ltW. Qed.

Lemma below_best d D j : j \in best |: D -> power G d j <= power G (star D) j ->
  utility G d j <= utility G (star D) j.
Proof.
move=> jD less; rewrite [X in _ <= X]/utility star_guru.
have -> : (if j \in D then best else j) = best by case/setU1P: jD => ->; rewrite ?if_same.
exact: utility_at_most.
Qed.

(* The invariant: no delegator would rather vote. *)
Definition no_regret D := forall j, j \in D -> j != best ->
  utility G (star (D :\ j)) j <= utility G (star D) j.

Lemma turn_no_regret D i : no_regret D -> no_regret (turn D i).
Proof.
rewrite /Definitions.turn; case: ifP => // joins content j jD' jb.
have [jD|jD] := boolP (j \in D); last first.
  move: jD' (jD); rewrite !inE (negbTE jD) orbF => /eqP ji _; rewrite ji in jD *;
    rewrite (setU1K jD).
  by case/orP: joins => [/ltW|/andP[/eqP-> _]]; [apply | apply: lexx].
apply: le_trans (le_trans (content j jD jb) _).
  rewrite [X in _ <= X]/utility star_guru setD11; apply: (utility_at_most fine _ (accurate j)).
    by apply: lemma_4; rewrite ?setD11 ?setSD ?subsetUr.
  by rewrite star_guru setD11 => _ [<-].
by apply: below_best; [rewrite setU1r | rewrite (lemma_3 jD jD' jb) lexx].
Qed.

Lemma result_no_regret : no_regret result.
Proof.
have step s D : no_regret D -> no_regret (foldl turn D s).
  by elim: s D => [|i s IH] D content; [apply: content | apply: IH; apply: turn_no_regret].
rewrite /algorithm_1; elim: #|T| => [j|n]; last exact: step.
by rewrite [iter _ _ _]/= in_set0 => /notF[].
Qed.

Lemma turn_grows D i : D \subset turn D i.
Proof. by rewrite /Definitions.turn; case: ifP => _; rewrite ?subsetUr. Qed.

Lemma turns_grow s D : D \subset foldl turn D s.
Proof. by elim: s D => //= i s IH D; apply: subset_trans (turn_grows D i) (IH _). Qed.

Lemma algorithm_1_stops : round result = result.
Proof.
have progress n : round (iter n round set0) = iter n round set0 \/ (n <= #|iter n round set0|)%N.
  elim: n => [|n /=]; [by right | move: (iter _ _ _) => D].
  have [still|moves [/eqP|]] := eqVneq (round D) D;
    [by left; rewrite !still | by rewrite (negbTE moves) |].
  move=> large; right; apply: leq_ltn_trans large (proper_card _).
  by rewrite properEneq eq_sym moves turns_grow.
have [//|full] := progress #|T|; apply/esym/eqP.
by rewrite eqEcard turns_grow (leq_trans (max_card _)).
Qed.

Lemma quiet_round s D i : foldl turn D s = D -> i \in s -> turn D i = D.
Proof.
elim: s => //= x s IH still; have quiet : turn D x = D.
  by apply/eqP; rewrite eqEsubset turn_grows -{2}still turns_grow.
by rewrite quiet in still; case/predU1P=> [->|/IH->].
Qed.

Hypothesis complete : forall i j, may_choose G i j.
Hypothesis all_take_turns : forall i, i != best -> i \in turns.

Lemma theorem_3 : equilibrium G (star result).
Proof.
have := result_no_regret; have := algorithm_1_stops; move: result => D still content.
split=> [i|j h _]; first by rewrite ffunE; eexists.
have [->|jb] := eqVneq j best.
  apply: (below_best (setU11 _ _)); have votes : star D best = Some best by rewrite ffunE if_same.
  rewrite -{2}(change_same votes).
  by rewrite -(change_twice _ best h best); apply: fact_1; case: fine.
have [->|hj] := eqVneq h j.
  have -> : change (star D) j j = star (D :\ j).
    by apply/ffunP=> x; rewrite !ffunE !inE; case: eqP => // ->.
  by have [/content|/drop_stranger->] := boolP (j \in D); first apply.
apply: le_trans (below_best _ (lemma_5 D jb hj)) _; first by rewrite setU1r ?setU11.
rewrite leNgt; apply/negP=> gain; have := quiet_round still (all_take_turns jb).
by rewrite /Definitions.turn gain /= => joined; rewrite joined ltxx in gain.
Qed.
End Stars.

Lemma in_range T R (G : game T R) : as_in_the_paper G -> well_formed G.
Proof.
case=> -[one /andP[half _]] accurate _ den; split=> [i||i|]; rewrite ?one ?den ?ler01 //.
  by apply: le_lt_trans half; rewrite divr_ge0 ?ler0n.
by case/andP: (accurate i) => /(lt_trans _)->; rewrite ?invr_gt0 ?ltr0n.
Qed.

Lemma complete_games_have_equilibria T R (G : game T R) : as_in_the_paper G ->
  (forall i j, may_choose G i j) -> exists d, equilibrium G d.
Proof.
move=> paper complete; have fine := in_range paper; have [unit _ _ _] := paper.
have /card_gt0P[someone _] : (0 < #|T|)%N.
  have [[_ q_gt0 _ _] [_ /andP[_ reachable]]] := (fine, unit).
  by rewrite -(ltr0n R); apply: lt_le_trans reachable.
have [best _ highest] := @arg_maxP _ _ T someone predT (accuracy G) isT.
exists (star best (algorithm_1 G best (enum T) (fun _ _ => false))).
by apply: theorem_3 => // i; rewrite ?mem_enum //; apply: highest.
Qed.

Lemma each_agent_doubles a k t : (a + k <= 2 * t)%N -> (2 ^ k * 'C(a, t) <= 'C(a + k, t))%N.
Proof.
elim: k => [|k IH] room; first by rewrite mul1n addn0.
rewrite expnS -mulnA addnS; apply: leq_trans (leq_mul (leqnn 2) (IH _)) _; first by lia.
rewrite -(leq_pmul2l (ltn0Sn (a + k))) mulnCA (mul_bin_down (a + k).+1) mulnA leq_mul //; lia.
Qed.

Lemma lemma_6_mended a k q : (a + k + 3 < 2 * q)%N -> (2 ^ k * 'C(a, q - 2) <= 'C(a + k, q - 2))%N.
Proof. by move=> majority; apply: each_agent_doubles; lia. Qed.
