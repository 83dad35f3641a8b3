(* Theorem 2 and the other claims about single games. Coq goes through all their profiles. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From ExactLD Require Import Definitions Reading Accrual Agreement.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma small_game_in_range quota agents : let n := size agents in
  (n < quota * 2)%N && (quota <= n)%N && all (fun a => 500 < a.1 <= 1000)%N agents ->
  as_in_the_paper (game_of (small_game quota agents)).
Proof.
move=> n /andP[/andP[majority reachable] /all_nthP accurate].
have count : length (Plain.players (small_game quota agents)) = n by apply: size_map.
have whole k : (ssrZ.int_of_Z (BinInt.Z.of_nat k))%:~R = k%:R :> rat.
  by have -> : ssrZ.int_of_Z (BinInt.Z.of_nat k) = k by lia.
have player i : (i < n)%N -> exists2 a : nat, (500 < a <= 1000)%N &
    Plain.weight (Plain.agent (small_game quota agents) i) = BinInt.Z.of_nat 1 /\
    Plain.accuracy (Plain.agent (small_game quota agents) i) =
    QArith_base.Qmake (BinInt.Z.of_nat a) (BinPos.Pos.of_nat 1000).
  move=> small; exists (nth (0%N, [::]) agents i).1; first exact: accurate.
  by move: i small; rewrite /Plain.agent /n /=; elim: (agents) => [|a s IH] [|i] //= /IH.
split=> //; first split.
- by move=> [i small]; have [|a _ [/= -> _]] := player i; rewrite -?count.
- by rewrite card_ord count /= whole ltr_pdivr_mulr // -natrM ltr_nat ler_nat majority.
move=> [i small]; have [|a /andP[low high] [_ /= ->]] := player i; first by rewrite -count.
rewrite /of_Q [QArith_base.Qnum _]/= whole (whole 1000%N) ltr_pdivl_mulr // ler_pdivr_mulr // mul1r.
by rewrite ler_nat high mulrC ltr_pdivr_mulr // -natrM ltr_nat; lia.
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
  [/\ as_in_the_paper G, forall i j, may_choose G i j & equilibrium G (profile_of _ [:: 1; 2; 2]%N)].
Proof.
split; [exact: small_game_in_range | | by apply: confirmed; vm_compute].
by do 2!case=> -[|[|[|//]]] ?.
Qed.
