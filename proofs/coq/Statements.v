(* All that is proved, in the terms of Definitions.v. Reading.v names the small games. Each proof
   is a reference to the file that does the work. Examples.v meets every theorem's hypotheses. *)
From mathcomp Require Import all_ssreflect all_algebra.
From ExactLD Require Import Definitions Reading.
From ExactLD Require Plain Facts Reduction Recurrence Rules SmallGames Complete Characterization.
From ExactLD Require Agreement.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Statements.
Variables (T : finType) (R : realFieldType).
Implicit Types (d sample : profile T) (i j k : T) (A C D : {set T}) (G : game T R) (q : R).

(** The dynamic program *)

Section WholeWeights.
Variables (w : T -> nat) (d : profile T).
Implicit Types up down : T -> {poly R}.

Theorem recurrence_has_a_solution : exists up down, upward w d up /\ downward w d up down.
Proof. exact: Recurrence.recurrence_has_a_solution. Qed.

Theorem recurrence_counts up (total : nat) : upward w d up ->
  (2%:R ^+ #|guruless d| * \prod_(i | votes d i) up i)`_total =
  #|[set C | (\sum_(i in accrued d C) w i)%N == total]|%:R.
Proof. by move/Recurrence.recurrence_counts. Qed.

Theorem recurrence_gives_DB up down (quota : nat) i :
  upward w d up -> downward w d up down -> guru d i != None ->
  DB (fun x => (w x)%:R) quota%:R d i =
  (\sum_(k < quota) (down i * (2%:R ^+ #|subtree d i| - up i))`_k) / 2%:R ^+ #|T|.-1.
Proof. by move=> goes_up goes_down; apply: Recurrence.recurrence_gives_DB. Qed.

Theorem rounding_the_quota q (m : nat) i : m%:R < q <= m.+1%:R ->
  DB (fun x => (w x)%:R) m.+1%:R d i = DB (fun x => (w x)%:R) q d i.
Proof. exact: Reduction.rounding_the_quota. Qed.
End WholeWeights.

Section AnyWeights.
Variables (w : T -> R) (q : R).
Notation nonnegative := (forall x, 0 <= w x).

Theorem evident_dummies_have_no_power d i : nonnegative -> evident_dummy w q d i -> DB w q d i = 0.
Proof. by move=> w_ge0; apply: Facts.evident_dummy_has_no_power. Qed.

(* The agents who stay are S, under the names h, and choose as before. *)
Theorem dropping_dummies (S : finType) (h : S -> T) (kept : profile S) d x :
  nonnegative -> injective h -> (forall y, d (h y) = omap h (kept y)) ->
  (forall i, i \notin codom h -> evident_dummy w q d i) -> DB w q d (h x) = DB (w \o h) q kept x.
Proof. by move=> w_ge0 inj_h alike; apply: Reduction.dropping_dummies. Qed.

Theorem quota_out_of_reach d i : nonnegative -> ~~ live w q d -> DB w q d i = 0.
Proof. by move=> w_ge0; apply: Facts.DB_dead. Qed.

Theorem scaling d c i : 0 < c -> DB (fun x => c * w x) (c * q) d i = DB w q d i.
Proof. exact: Reduction.scaling. Qed.

Theorem capping d i : nonnegative -> 0 <= q -> DB (fun x => Num.min (w x) q) q d i = DB w q d i.
Proof. exact: Reduction.capping. Qed.

(** The facts, and what the solver and the checker rely on *)

(* Lemma A is Facts 1 and 3. *)
Theorem fact_1 d i : nonnegative -> DB w q d i <= DB w q (change d i i) i.
Proof. by move=> w_ge0; apply: Facts.fact_1. Qed.

Theorem fact_2 d i j : nonnegative -> d i = Some j -> DB w q d i <= DB w q d j.
Proof. by move=> w_ge0; apply: Facts.fact_2. Qed.

Theorem fact_3 d k i j : nonnegative -> d k = Some i -> d i = Some j ->
  DB w q d k <= DB w q (change d k j) k.
Proof. by move=> w_ge0; apply: Facts.fact_3. Qed.

Theorem dictator_by_weight d i : nonnegative -> votes d i -> q <= w i ->
  weight_of w setT / 2%:R < q -> dictator (wins w q d) i.
Proof. by move=> w_ge0; apply: Facts.dictator_by_weight. Qed.

Theorem renaming (S : finType) (h : S -> T) (renamed : profile S) d x :
  bijective h -> (forall y, d (h y) = omap h (renamed y)) ->
  DB w q d (h x) = DB (w \o h) q renamed x /\ guru d (h x) = omap h (guru renamed x).
Proof. exact: Reduction.renaming. Qed.

Theorem lemma_B d i : nonnegative -> 0 < q -> live w q d -> (forall x, w x <= w i) ->
  0 < DB w q (change d i i) i.
Proof. by move=> w_ge0; apply: Rules.lemma_B. Qed.

Theorem rule_define d i j : d i = Some j ->
  [/\ forall k, leads d setT i k = (i == k) || leads d setT j k,
      guru d i = (if j == i then Some i else guru d j)
    & j != i -> leads d setT j i -> guru d i = None].
Proof. exact: Rules.rule_define. Qed.

Theorem rule_enough d A : nonnegative -> q <= weight_of w A ->
  (forall i, i \in A -> guru d i != None) -> live w q d.
Proof. by move=> w_ge0; apply: Rules.enough. Qed.

Theorem rule_needed d A : nonnegative -> weight_of w (~: A) < q ->
  (forall i, i \in A -> guru d i = None) -> ~~ live w q d.
Proof. by move=> w_ge0; apply: Rules.needed. Qed.

(* If h turns the sample into d, it turns the outcome of every move into that of its image. *)
Theorem rule_shape (h : T -> T) d sample i j :
  injective h -> (forall x, w (h x) = w x) -> (forall x, d (h x) = omap h (sample x)) ->
  DB w q (change d (h i) (h j)) (h i) = DB w q (change sample i j) i /\
  guru (change d (h i) (h j)) (h i) = omap h (guru (change sample i j) i).
Proof. exact: Rules.rule_shape. Qed.
End AnyWeights.

Section Games.
Variable G : game T R.
Notation live := (live (weight G) (quota G)).
Notation wins := (wins (weight G) (quota G)).
Notation equal_weights := (forall x y, weight G x = weight G y).
Notation no_worse_guru d i := (exists2 g, guru d i = Some g & accuracy G i <= accuracy G g).

Theorem lemma_C d i : well_formed G -> equilibrium G d ->
  0 < power G (change d i i) i \/ alpha_num G = 0%N -> no_worse_guru d i.
Proof. by move=> fine; apply: Rules.lemma_C. Qed.

Theorem rule_reply d sample i : equilibrium G d -> (forall x, x != i -> d x = sample x) ->
  exists2 j, d i = Some j &
    forall k, may_choose G i k -> utility G (change sample i k) i <= utility G (change sample i j) i.
Proof. exact: Rules.rule_reply. Qed.

Theorem rule_guru d i : well_formed G -> equilibrium G d ->
  alpha_num G = 0%N \/ live d /\ (forall x, weight G x <= weight G i) -> no_worse_guru d i.
Proof. by move=> fine; apply: Rules.rule_guru. Qed.

Theorem rule_swing d sample i C : well_formed G -> equilibrium G d -> {in C, d =1 sample} ->
  wins (change sample i i) (i |: C) -> ~~ wins (change sample i i) (C :\ i) -> no_worse_guru d i.
Proof. by move=> fine; apply: Rules.rule_swing. Qed.

Theorem rule_rescue d i : well_formed G -> equal_weights -> equilibrium G d ->
  guru d i = None -> ~~ live (change d i i).
Proof. by move=> fine equal; apply: Rules.rule_rescue. Qed.

(* The conclusion: without those who lead to i, the quota is out of reach. *)
Theorem rule_shortcut d k i j : well_formed G -> equal_weights -> (0 < alpha_num G)%N ->
  equilibrium G d -> live d -> d k = Some i -> d i = Some j -> j != i -> may_choose G k j ->
  weight G i + weight_of (weight G) (~: subtree d i) < quota G.
Proof. by move=> fine equal; apply: Rules.rule_shortcut. Qed.

Theorem all_have_gurus d i : well_formed G -> equal_weights -> equilibrium G d -> live d ->
  no_worse_guru d i.
Proof. by move=> fine equal; apply: Rules.all_have_gurus. Qed.

Theorem rule_willing d i top : well_formed G -> equilibrium G d -> (forall g, accuracy G g <= top) ->
  utility G (change d i i) i <= power G d i ^+ alpha_num G * top ^+ alpha_den G.
Proof. by move=> fine; apply: Rules.rule_willing. Qed.

Theorem dead_equilibria d : well_formed G -> equal_weights -> (0 < alpha_num G)%N ->
  (forall i, exists2 j, d i = Some j & may_choose G i j) -> ~~ live d ->
  equilibrium G d <-> forall i, ~~ live (change d i i).
Proof. by move=> fine equal; apply: Rules.dead_equilibria. Qed.

(** Theorem 3, for every alpha, order of turns and rule for ties *)

Variable best : T.

Theorem lemma_3 D D' j : one_vote_each G -> j \in D -> j \in D' -> j != best ->
  power G (star best D) j = power G (star best D') j.
Proof. by move=> unit; apply: Complete.lemma_3. Qed.

Theorem lemma_4_for_gurus D D' j : one_vote_each G -> D \subset D' -> j \notin D' -> j != best ->
  power G (star best D') j <= power G (star best D) j.
Proof. by move=> unit; apply: Complete.lemma_4. Qed.

Theorem lemma_5 D j k : one_vote_each G -> j != best -> k != j ->
  power G (change (star best D) j k) j <= power G (star best (j |: D)) j.
Proof. by move=> unit; apply: Complete.lemma_5. Qed.

Theorem theorem_3 turns on_tie : well_formed G -> one_vote_each G -> (forall i j, may_choose G i j) ->
  (forall i, accuracy G i <= accuracy G best) -> (forall i, i != best -> i \in turns) ->
  let D := algorithm_1 G best turns on_tie in
  [/\ round G best turns on_tie D = D, equilibrium G (star best D) & live (star best D)].
Proof.
by split; [apply: Complete.algorithm_1_stops | apply: Complete.theorem_3 | apply: Complete.star_live].
Qed.
End Games.

(** Lemma 1 and Theorem 1 *)

Implicit Types (V : election T R) (f : election T R -> T -> R).

Theorem DB_in_is_DB w d q i : DB_in (Simple setT w d q) i = DB w q d i.
Proof. exact: Characterization.DB_in_simple. Qed.

Theorem lemma_1 : well_defined (@DB_in T R) /\ five_axioms (@DB_in T R).
Proof. exact: Characterization.lemma_1. Qed.

Theorem lemma_2 f V i : well_defined f -> five_axioms f -> valid V -> i \in agents V ->
  f V i = DB_in V i.
Proof. by move=> defined axioms; apply: Characterization.lemma_2. Qed.

Theorem theorem_1 f :
  well_defined f /\ five_axioms f <-> forall V i, valid V -> i \in agents V -> f V i = DB_in V i.
Proof. exact: Characterization.theorem_1. Qed.
End Statements.

(** Lemma 6, with a = n' and k for the starred n *)

Theorem lemma_6_is_false : exists a k quota : nat, let n := (a + k + 2)%N in
  [&& 0 < a, 0 < k, n < 2 * quota, quota <= n & 'C(a + k, quota - 2) < 2 ^ k * 'C(a, quota - 2)]%N.
Proof. by exists 2%N, 1%N, 3%N. Qed.

(* This is Lemma 6 for n = a + k + 3, and also as stated unless n = 2 * quota - 1. *)
Theorem lemma_6_mended (a k quota : nat) : (a + k + 3 < 2 * quota)%N ->
  (2 ^ k * 'C(a, quota - 2) <= 'C(a + k, quota - 2))%N.
Proof. exact: Complete.lemma_6_mended. Qed.

(** Theorem 2, and other single games *)

Theorem theorem_2 : let G := game_of no_equilibrium_6 in
  as_in_the_paper G /\ forall d, ~ equilibrium G d.
Proof. exact: SmallGames.theorem_2. Qed.

Theorem theorem_2_undirected : let G := game_of undirected_6 in
  [/\ as_in_the_paper G, symmetric (neighbor G) & forall d, ~ equilibrium G d].
Proof. exact: SmallGames.theorem_2_undirected. Qed.

Theorem published_game_has_one_equilibrium d :
  equilibrium (game_of published_6) d <-> d = profile_of published_6 [:: 2; 1; 2; 3; 4; 5]%N.
Proof. exact: SmallGames.published_game. Qed.

Theorem a_long_chain_can_be_stable : let G := game_of complete_3 in
  [/\ as_in_the_paper G, forall i j, may_choose G i j & equilibrium G (profile_of _ [:: 1; 2; 2]%N)].
Proof. exact: SmallGames.long_chain. Qed.

(** The definitions on top of an exported claim are those of Definitions.v *)

Section Plain.
Variable g : Plain.game.
Notation n := (length (Plain.players g)).
Notation G := (game_of g).

Theorem plain_values_agree d (i : 'I_n) : size d = n ->
  [/\ of_Q (Plain.DB g d i) = power G (profile_of g d) i,
      Plain.guru d i = omap val (guru (profile_of g d) i),
      of_Q (Plain.utility g d i) = utility G (profile_of g d) i
    & Plain.live g d <-> live (weight G) (quota G) (profile_of g d)].
Proof. exact: Agreement.values_agree. Qed.

Theorem plain_equilibria_agree d : neighbors_exist g ->
  equilibrium G d <-> exists2 plain, Plain.equilibrium g plain & d = profile_of g plain.
Proof. by move/Agreement.equilibrium_agrees. Qed.
End Plain.
