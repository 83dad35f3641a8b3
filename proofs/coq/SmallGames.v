(* Theorem 2 and the other claims about single games. Coq goes through all their profiles. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect all_algebra zify ssrZ.
From ExactLD Require Import Definitions Reading Accrual Agreement.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma whole k : (int_of_Z (Z.of_nat k))%:~R = k%:R :> rat.
Proof. by have -> : int_of_Z (Z.of_nat k) = k by lia. Qed.

Lemma above_half a p : (Pos.to_nat p < a * 2)%N -> (a <= Pos.to_nat p)%N ->
  2%:R^-1 < of_Q (Qmake (Z.of_nat a) p) <= 1.
Proof.
move=> low high; have positive : 0 < (Pos.to_nat p)%:R :> rat by rewrite ltr0n; lia.
rewrite /of_Q /Qnum /Qden -positive_nat_Z !whole (ltr_pdivl_mulr _ _ positive).
rewrite (ler_pdivr_mulr _ _ positive) mul1r ler_nat high mulrC ltr_pdivr_mulr ?ltr0n //.
by rewrite -natrM ltr_nat low.
Qed.

Lemma small_game_in_range quota agents : let n := size agents in
  (n < quota * 2)%N && (quota <= n)%N && all (fun a => 500 < a.1 <= 1000)%N agents ->
  as_in_the_paper (game_of (small_game quota agents)).
Proof.
move=> n /andP[/andP[majority reachable] /all_nthP accurate].
have count : length (Plain.players (small_game quota agents)) = n by apply: size_map.
have listed i : (i < n)%N ->
    Plain.agent (small_game quota agents) i = small_player (nth (0%N, [::]) agents i).
  by move: i; rewrite /Plain.agent /n /=; elim: (agents) => [|a s IH] [|i] //= /IH.
split=> //; first split.
- by move=> [i small] /=; rewrite listed -?count.
- by rewrite card_ord /= count whole ltr_pdivr_mulr // -natrM ltr_nat ler_nat majority.
move=> [i]; rewrite /= count => small; rewrite listed //.
by have /andP[low high] := accurate (0%N, [::]) i small; apply: above_half; lia.
Qed.

Lemma no_equilibrium g : neighbors_exist g -> Decision.Decision.equilibria g xpredT = [::] ->
  forall d, ~ equilibrium (game_of g) d.
Proof. by move=> known /(equilibria_listed known) listed d /listed[]. Qed.

Lemma theorem_2 : let G := game_of no_equilibrium_6 in
  as_in_the_paper G /\ forall d, ~ equilibrium G d.
Proof. by split; [apply: small_game_in_range | apply: no_equilibrium; vm_compute]. Qed.

Lemma theorem_2_undirected : let G := game_of undirected_6 in
  [/\ as_in_the_paper G, symmetric (neighbor G) & forall d, ~ equilibrium G d].
Proof.
split; [exact: small_game_in_range | | by apply: no_equilibrium; vm_compute].
by do 2!case=> -[|[|[|[|[|[|//]]]]]] ?.
Qed.

Lemma published_game d :
  equilibrium (game_of published_6) d <-> d = profile_of published_6 [:: 2; 1; 2; 3; 4; 5]%N.
Proof.
rewrite (@equilibria_listed published_6 isT [:: [:: 2; 1; 2; 3; 4; 5]%N]); last by vm_compute.
by split=> [[_ [<-|[]]]|->]; last by eexists; first left.
Qed.

Lemma confirmed g d : neighbors_exist g -> Decision.Decision.decide g d ->
  equilibrium (game_of g) (profile_of g d).
Proof.
by move=> known /Decision.Decision.confirm stable; apply/(equilibrium_agrees known); exists d.
Qed.

Lemma long_chain : let G := game_of complete_3 in
  [/\ as_in_the_paper G, forall i j, may_choose G i j
    & equilibrium G (profile_of _ [:: 1; 2; 2]%N)].
Proof.
split; [exact: small_game_in_range | | by apply: confirmed; vm_compute].
by do 2!case=> -[|[|[|//]]] ?.
Qed.

Section FourAgents.
Notation G := (game_of four_agents).
Notation T := 'I_(length (Plain.players four_agents)).
Notation chain := (profile_of four_agents [:: 1; 2; 3; 3]%N).
Notation star := (profile_of four_agents [:: 3; 3; 3; 3]%N).
Notation wins := (wins (weight G) (quota G)).

Lemma example_1 (i : T) : power G chain i = (nth 0 [:: 0; 1; 1; 1] i)%N%:R / 4%:R /\
                          power G star i = (nth 0 [:: 1; 1; 1; 2] i)%N%:R / 4%:R.
Proof.
split; rewrite -DB_agrees //; apply/eqP.
all: by case: i => -[|[|[|[|//]]]] ?; vm_compute.
Qed.

Lemma first_is_distant : distant (weight G) (quota G) chain ord0.
Proof.
have [[one _] _ _ _] : as_in_the_paper G by apply: small_game_in_range.
rewrite /distant /weight_of (eq_bigr _ (fun i _ => one i)) sumr_const.
suff -> : above chain ord0 = [set~ ord0] by rewrite cardsC1 card_ord.
apply/setP=> j; rewrite !inE; apply/andb_idr => _.
have next (i k : T) : val k = (val i).+1 -> leads chain setT i k.
  move=> after; apply: leads1; rewrite ffunE -[RHS]valK; congr insub.
  by move: (ltn_ord k); rewrite [nat_of_ord k]after after; case: (val i) => [|[|[|]]].
case: j; elim=> [|j IH] small; last exact: leads_trans (IH (ltnW small)) (next _ _ _).
by rewrite (_ : Ordinal small = ord0) ?leads_refl ?inE //; apply: val_inj.
Qed.

Lemma by_four_flags (C : {set T}) :
  exists a b c d, C = set_of four_agents (mask [:: a; b; c; d] [:: 0; 1; 2; 3]%N).
Proof.
pose flag k := (inord k : T) \in C; exists (flag 0%N), (flag 1%N), (flag 2%N), (flag 3%N).
apply/setP=> i; rewrite inE -{1}(inord_val i) -/(flag i).
by case: i => -[|[|[|[|//]]]] ? /=; do 4!case: (flag _).
Qed.

Lemma set_of_cons (i : T) C : i |: set_of four_agents C = set_of four_agents (val i :: C).
Proof. by apply/setP=> j; rewrite !inE. Qed.

Lemma example_2 :
  [/\ distant (weight G) (quota G) chain ord0,
      forall i j : T, (i < 3)%N -> (j < 3)%N -> symmetric_agents (wins star) i j
    & forall i, ~ dictator (wins chain) i /\ ~ dictator (wins star) i].
Proof.
split=> [|i j + + C|i]; first exact: first_is_distant.
  have [a [b [c [d ->]]]] := by_four_flags C.
  rewrite !set_of_cons -!(@wins_agrees four_agents [:: 3; 3; 3; 3]%N erefl) !in_set.
  by case: i => -[|[|[|//]]] ?; case: j => -[|[|[|//]]] ?; case: a b c d => [] [] [] [].
split=> /(_ (set_of four_agents [:: val i])); rewrite -wins_agrees // in_set mem_head.
all: by case: i => -[|[|[|[|//]]]].
Qed.
End FourAgents.
