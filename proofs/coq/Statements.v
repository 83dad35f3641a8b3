(* All that is proved, in the terms of Definitions.v, for any finite set T of agents. Each proof
   only names the file that does the work. Examples.v meets every theorem's hypotheses.
   The single games near the end are listed in Reading.v. *)
From mathcomp Require Import all_ssreflect all_algebra.
From ExactLD Require Import Definitions Reading.
From ExactLD Require Facts Reduction Recurrence Rules Options Cayley Complete Characterization.
From ExactLD Require Needed Growth Plain Agreement SmallGames Checker.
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

(* The gurus' product counts all coalitions by the weight that they accrue. *)
Theorem recurrence_counts up (total : nat) : upward w d up ->
  (2%:R ^+ #|guruless d| * \prod_(i | votes d i) up i)`_total =
  #|[set C | (\sum_(i in accrued d C) w i)%N == total]|%:R.
Proof. by move/Recurrence.recurrence_counts. Qed.

(* The coefficients under the quota add up to i's swings. *)
Theorem recurrence_gives_DB up down (quota : nat) i :
  upward w d up -> downward w d up down -> guru d i != None ->
  DB (fun x => (w x)%:R) quota%:R d i =
  (\sum_(k < quota) (down i * (2%:R ^+ #|subtree d i| - up i))`_k) / 2%:R ^+ #|T|.-1.
Proof. by move=> goes_up goes_down; apply: Recurrence.recurrence_gives_DB. Qed.

(* With whole weights, a quota acts like the next whole number. *)
Theorem rounding_the_quota q (m : nat) i : m%:R < q <= m.+1%:R ->
  DB (fun x => (w x)%:R) m.+1%:R d i = DB (fun x => (w x)%:R) q d i.
Proof. exact: Reduction.rounding_the_quota. Qed.
End WholeWeights.

Section AnyWeights.
Variables (w : T -> R) (q : R).
Notation nonnegative := (forall x, 0 <= w x).

Theorem DB_counts_swings d i : nonnegative ->
  let swings := [set C : {set T} | [&& i \notin C, ~~ wins w q d C & wins w q d (i |: C)]] in
  DB w q d i = #|swings|%:R / 2%:R ^+ #|T|.-1.
Proof. by move=> w_ge0; apply: Facts.DB_counts_swings. Qed.

Theorem evident_dummies_have_no_power d i : nonnegative -> evident_dummy w q d i ->
  dummy (wins w q d) i /\ DB w q d i = 0.
Proof.
by split; [apply: Facts.evident_dummy_is_dummy | apply: Facts.evident_dummy_has_no_power].
Qed.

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

(* No choice gives more power than voting. Facts 1 and 3 together are Lemma A. *)
Theorem fact_1 d i : nonnegative -> DB w q d i <= DB w q (change d i i) i.
Proof. by move=> w_ge0; apply: Facts.fact_1. Qed.

(* A delegate has at least its delegator's power. *)
Theorem fact_2 d i j : nonnegative -> d i = Some j -> DB w q d i <= DB w q d j.
Proof. by move=> w_ge0; apply: Facts.fact_2. Qed.

(* Skipping an intermediary costs no power. *)
Theorem fact_3 d k i j : nonnegative -> d k = Some i -> d i = Some j ->
  DB w q d k <= DB w q (change d k j) k.
Proof. by move=> w_ge0; apply: Facts.fact_3. Qed.

Theorem dictator_by_weight d i : nonnegative -> votes d i -> q <= w i ->
  weight_of w setT / 2%:R < q -> dictator (wins w q d) i.
Proof. by move=> w_ge0; apply: Facts.dictator_by_weight. Qed.

(* Renaming the agents by h changes no index and no guru. *)
Theorem renaming (S : finType) (h : S -> T) (renamed : profile S) d x :
  bijective h -> (forall y, d (h y) = omap h (renamed y)) ->
  DB w q d (h x) = DB (w \o h) q renamed x /\ guru d (h x) = omap h (guru renamed x).
Proof. exact: Reduction.renaming. Qed.

(* In a live profile, a heaviest agent has power if it votes. *)
Theorem lemma_B d i : nonnegative -> 0 < q -> live w q d -> (forall x, w x <= w i) ->
  0 < DB w q (change d i i) i.
Proof. by move=> w_ge0; apply: Rules.lemma_B. Qed.

(* How the solver finds the power of an undecided agent i under every delegate j, from the
   gurus down. *)
Theorem power_under_each_delegate d i j k : d i = None -> guru d j != None -> d j = Some k ->
  2%:R * DB w q (change d i j) i =
  DB w q (change d i (if k == j then i else k)) i + (DB w q (change d i i) j - DB w q d j).
Proof. by move=> undecided; apply: Options.power_under_each_delegate. Qed.

Theorem cayley : #|[set d : profile T | is_forest d]| = (#|T|.+1 ^ #|T|.-1)%N.
Proof. exact: Cayley.cayley. Qed.

(* The theorem rule_X justifies the rule X of a certificate. *)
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
Theorem renaming_keeps_moves (h : T -> T) d sample i j :
  injective h -> (forall x, w (h x) = w x) -> (forall x, d (h x) = omap h (sample x)) ->
  DB w q (change d (h i) (h j)) (h i) = DB w q (change sample i j) i /\
  guru (change d (h i) (h j)) (h i) = omap h (guru (change sample i j) i).
Proof. exact: Rules.renaming_keeps_moves. Qed.

(* Let the quota be out of reach without the tree of the guru r. Take r away, and its weight off the
   quota. Then everyone's power doubles, and its power as a voter at most doubles. *)
Theorem essential_guru d r i : nonnegative -> votes d r -> weight_of w (~: subtree d r) < q ->
  i != r -> let smaller := without_guru d r in
  2%:R * DB w q d i = DB w (q - w r) smaller i /\
  DB w (q - w r) (change smaller i i) i <= 2%:R * DB w q (change d i i) i.
Proof. by move=> w_ge0; apply: Growth.essential_guru. Qed.
End AnyWeights.

Section Games.
Variable G : game T R.
Notation live := (live (weight G) (quota G)).
Notation wins := (wins (weight G) (quota G)).
Notation equal_weights := (forall x y, weight G x = weight G y).
Notation no_worse_guru d i := (exists2 g, guru d i = Some g & accuracy G i <= accuracy G g).

(* Whoever would have power as a voter, or does not care for power, accepts no worse guru. *)
Theorem lemma_C d i : well_formed G -> equilibrium G d ->
  0 < power G (change d i i) i \/ alpha_num G = 0%N -> no_worse_guru d i.
Proof. by move=> fine; apply: Rules.lemma_C. Qed.

Theorem utility_monotone d d' i g g' : well_formed G -> guru d i = Some g -> guru d' i = Some g' ->
  accuracy G g <= accuracy G g' -> power G d i <= power G d' i ->
  utility G d i <= utility G d' i /\
  ((0 < alpha_num G)%N -> power G d i < power G d' i -> utility G d i < utility G d' i).
Proof. by move=> fine; apply: Rules.utility_monotone. Qed.

Theorem rule_reply d sample i : equilibrium G d -> (forall x, x != i -> d x = sample x) ->
  exists2 j, d i = Some j & forall k, may_choose G i k ->
    utility G (change sample i k) i <= utility G (change sample i j) i.
Proof. exact: Rules.rule_reply. Qed.

(* In an equilibrium that h makes of the sample, whoever has i's place resists the move to j's, by
   the sample's indices and its own gurus' accuracies. *)
Theorem rule_shape (h : T -> T) d sample i j guru_now guru_after :
  equilibrium G d -> injective h -> (forall x, weight G (h x) = weight G x) ->
  (forall x, d (h x) = omap h (sample x)) -> may_choose G (h i) (h j) ->
  guru sample i = Some guru_now -> guru (change sample i j) i = Some guru_after ->
  power G (change sample i j) i ^+ alpha_num G * accuracy G (h guru_after) ^+ alpha_den G <=
  power G sample i ^+ alpha_num G * accuracy G (h guru_now) ^+ alpha_den G.
Proof. exact: Rules.rule_shape. Qed.

Theorem rule_guru d i : well_formed G -> equilibrium G d ->
  alpha_num G = 0%N \/ live d /\ (forall x, weight G x <= weight G i) -> no_worse_guru d i.
Proof. by move=> fine; apply: Rules.rule_guru. Qed.

Theorem rule_swing d sample i C : well_formed G -> equilibrium G d -> {in C, d =1 sample} ->
  wins (change sample i i) (i |: C) -> ~~ wins (change sample i i) (C :\ i) -> no_worse_guru d i.
Proof. by move=> fine; apply: Rules.rule_swing. Qed.

Theorem rule_rescue d i : well_formed G -> equal_weights -> equilibrium G d ->
  guru d i = None -> ~~ live (change d i i).
Proof. by move=> fine equal; apply: Rules.rule_rescue. Qed.

(* If k could skip i and does not, then the quota is out of reach without those under i. *)
Theorem rule_shortcut d k i j : well_formed G -> equal_weights -> (0 < alpha_num G)%N ->
  equilibrium G d -> live d -> d k = Some i -> d i = Some j -> j != i -> may_choose G k j ->
  weight G i + weight_of (weight G) (~: subtree d i) < quota G.
Proof. by move=> fine equal; apply: Rules.rule_shortcut. Qed.

Theorem all_have_gurus d i : well_formed G -> equal_weights -> equilibrium G d -> live d ->
  no_worse_guru d i.
Proof. by move=> fine equal; apply: Rules.all_have_gurus. Qed.

Theorem all_have_power d i : well_formed G -> equal_weights -> (0 < alpha_num G)%N ->
  equilibrium G d -> live d -> 0 < power G d i.
Proof. by move=> fine equal; apply: Rules.all_have_power. Qed.

(* With any weights: those who lead to an agent without a guru weigh less than some one agent. *)
Theorem stranded_agents_are_light d i : well_formed G -> equilibrium G d -> live d ->
  guru d i = None -> exists x, weight_of (weight G) (subtree d i) < weight G x.
Proof. by move=> fine; apply: Rules.stranded_agents_are_light. Qed.

(* Nobody keeps a place where even the most accurate guru would bring less than voting. *)
Theorem rule_willing d i top : well_formed G -> equilibrium G d ->
  (forall g, accuracy G g <= top) ->
  utility G (change d i i) i <= power G d i ^+ alpha_num G * top ^+ alpha_den G.
Proof. by move=> fine; apply: Rules.rule_willing. Qed.

(* A dead profile is an equilibrium unless one agent's vote would revive it. *)
Theorem dead_equilibria d : well_formed G -> equal_weights -> (0 < alpha_num G)%N ->
  (forall i, exists2 j, d i = Some j & may_choose G i j) -> ~~ live d ->
  equilibrium G d <-> forall i, ~~ live (change d i i).
Proof. by move=> fine equal; apply: Rules.dead_equilibria. Qed.

(** Theorem 3. In `star best D`, the agents of D delegate to `best` and the rest vote *)

Variable best : T.

(* A delegator's power does not depend on who else delegates. *)
Theorem lemma_3 D D' j : one_vote_each G -> j \in D -> j \in D' -> j != best ->
  power G (star best D) j = power G (star best D') j.
Proof. by move=> unit; apply: Complete.lemma_3. Qed.

(* More delegators add nothing to the other gurus' power. *)
Theorem lemma_4_for_gurus D D' j : one_vote_each G -> D \subset D' -> j \notin D' -> j != best ->
  power G (star best D') j <= power G (star best D) j.
Proof. by move=> unit; apply: Complete.lemma_4. Qed.

(* No other delegate gives more power than `best` does. *)
Theorem lemma_5 D j k : one_vote_each G -> j != best -> k != j ->
  power G (change (star best D) j k) j <= power G (star best (j |: D)) j.
Proof. by move=> unit; apply: Complete.lemma_5. Qed.

(* For every rational alpha, order of turns and rule for ties, Algorithm 1 stops at a live
   equilibrium. *)
Theorem theorem_3 turns on_tie : well_formed G -> one_vote_each G ->
  (forall i j, may_choose G i j) -> (forall i, accuracy G i <= accuracy G best) ->
  (forall i, i != best -> i \in turns) ->
  let D := algorithm_1 G best turns on_tie in
  [/\ round G best turns on_tie D = D, equilibrium G (star best D) & live (star best D)].
Proof.
by split; [apply: Complete.algorithm_1_stops | apply: Complete.theorem_3 |
           apply: Complete.star_live].
Qed.

Theorem complete_games_have_equilibria : as_in_the_paper G -> (forall i j, may_choose G i j) ->
  exists d, equilibrium G d.
Proof. exact: Complete.complete_games_have_equilibria. Qed.
End Games.

(** Lemma 1 and Theorem 1 *)

Implicit Types (V : election T R) (f : election T R -> T -> R).

(* DB_in extends DB to compositions, and to elections among some of the names. *)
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

(* So `well_defined` is a sixth condition: with two names or more, the five axioms allow an index
   that breaks it, and therefore is not DB. *)
Theorem well_defined_is_needed : (1 < #|T|)%N -> exists f, five_axioms f /\ ~ well_defined f.
Proof.
by eexists; split; [apply: Needed.with_bonus_meets_the_axioms |
                    apply: Needed.with_bonus_is_not_well_defined].
Qed.

(* Two agents delegate to each other. If their bloc voted, DB would break the bloc principle. *)
Theorem the_bloc_of_a_cycle_must_not_vote :
  let d := [ffun x => Some (~~ x)] in let w := fun _ : bool => 1 : R in
  let V := Simple setT w d 2%:R in
  let voting := Simple [set~ false] (bloc_weight w false true) (change d true true) 2%:R in
  [/\ valid V, may_merge d false true, forall x, DB_in V x = 0 & DB_in voting true = 1].
Proof. exact: Characterization.voting_bloc_of_a_cycle. Qed.
End Statements.

(** Lemma 6, with a = n' and k for the starred n *)

Theorem lemma_6_is_false : exists a k quota : nat, let n := (a + k + 2)%N in
  [&& 0 < a, 0 < k, n < 2 * quota, quota <= n & 'C(a + k, quota - 2) < 2 ^ k * 'C(a, quota - 2)]%N.
Proof. by exists 2%N, 1%N, 3%N. Qed.

(* This is Lemma 6 for n = a + k + 3. It is also Lemma 6 as stated, unless n = 2 * quota - 1. *)
Theorem lemma_6_mended (a k quota : nat) : (a + k + 3 < 2 * quota)%N ->
  (2 ^ k * 'C(a, quota - 2) <= 'C(a + k, quota - 2))%N.
Proof. exact: Complete.lemma_6_mended. Qed.

(** Theorem 2, and other single games. A list gives the choices of agents 0, 1, ... *)

Theorem theorem_2 : exists T (G : game T [realFieldType of rat]),
  as_in_the_paper G /\ forall d, ~ equilibrium G d.
Proof. by do 2!eexists; apply: SmallGames.theorem_2. Qed.

Theorem our_game_has_no_equilibrium : let G := game_of no_equilibrium_6 in
  as_in_the_paper G /\ forall d, ~ equilibrium G d.
Proof. exact: SmallGames.theorem_2. Qed.

Theorem theorem_2_undirected : let G := game_of undirected_6 in
  [/\ as_in_the_paper G, symmetric (neighbor G) & forall d, ~ equilibrium G d].
Proof. exact: SmallGames.theorem_2_undirected. Qed.

Theorem published_game_has_one_equilibrium d :
  equilibrium (game_of published_6) d <-> d = profile_of published_6 [:: 2; 1; 2; 3; 4; 5]%N.
Proof. exact: SmallGames.published_game. Qed.

Theorem a_long_chain_can_be_stable : let G := game_of complete_3 in
  [/\ as_in_the_paper G, forall i j, may_choose G i j
    & equilibrium G (profile_of _ [:: 1; 2; 2]%N)].
Proof. exact: SmallGames.long_chain. Qed.

Section FourAgents.
Notation G := (game_of four_agents).
Notation chain := (profile_of four_agents [:: 1; 2; 3; 3]%N).
Notation star := (profile_of four_agents [:: 3; 3; 3; 3]%N).
Notation wins := (wins (weight G) (quota G)).

Theorem example_1 (i : 'I_4) :
  power G chain i = (nth 0 [:: 0; 1; 1; 1] i)%N%:R / 4%:R /\
  power G star i = (nth 0 [:: 1; 1; 1; 2] i)%N%:R / 4%:R.
Proof. exact: SmallGames.example_1. Qed.

Theorem example_2 :
  [/\ distant (weight G) (quota G) chain ord0,
      forall i j : 'I_4, (i < 3)%N -> (j < 3)%N -> symmetric_agents (wins star) i j
    & forall i, ~ dictator (wins chain) i /\ ~ dictator (wins star) i].
Proof. exact: SmallGames.example_2. Qed.
End FourAgents.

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
Proof. by move=> size_d; apply: Agreement.values_agree. Qed.

Theorem plain_equilibria_agree d : neighbors_exist g ->
  equilibrium G d <-> exists2 plain, Plain.equilibrium g plain & d = profile_of g plain.
Proof. by move/Agreement.equilibrium_agrees. Qed.

(** `check --coq` *)

(* If the checker accepts, the list is exactly the game's live equilibria. *)
Theorem the_checker_is_sound shapes listed : Checker.check g shapes listed = Checker.Accepted ->
  forall d, equilibrium G d /\ live (weight G) (quota G) d <-> d \in map (profile_of g) listed.
Proof. exact: Checker.sound. Qed.
End Plain.
