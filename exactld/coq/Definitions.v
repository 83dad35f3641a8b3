(* The definitions, after Zhang and Grossi, "Power in Liquid Democracy" (AAAI 2021).

   T is any finite set of agents. R is any ordered field, such as the rationals or the reals.
   In MathComp, setT is everyone, i |: C is C with i, C :\ i is C without i, ~: C is the rest,
   and #|C| is the size. k%:R is a natural number or a Boolean (0 or 1) as a member of R,
   x ^+ k is a power, and p`_k is a polynomial's coefficient. *)
From mathcomp Require Import all_ssreflect all_algebra.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Profiles.
Variable T : finType.

(* Agent i votes (Some i), delegates to j (Some j) or abstains (None). Cycles are allowed. *)
Definition profile := {ffun T -> option T}.
Implicit Types (d : profile) (C : {set T}) (i j : T).

Definition votes d i := d i == Some i.

(* The profile after i has chosen j instead. *)
Definition change d i j : profile := [ffun x => if x == i then Some j else d x].

(* The profile after r has left, and its delegators have become gurus. *)
Definition without_guru d r : profile :=
  [ffun x => if x == r then None else if d x == Some r then Some x else d x].

(* A chain of zero or more delegations leads from i to j, all of it inside C. *)
Definition link d C := [rel i j | (i \in C) && (d i == Some j)].
Definition leads d C i j := (j \in C) && connect (link d C) i j.

(* The paper's d*(i). It is None for whoever leads to an abstainer or into a cycle. *)
Definition guru d i : option T := [pick j | votes d j && leads d setT i j].
Definition is_forest d := [forall i, guru d i != None].

(* The paper's D-hat(C): the members whose whole chain, up to a guru, lies in C. *)
Definition accrued d C := [set i | [exists j, votes d j && leads d C i j]].

Definition above d i := [set j | (j != i) && leads d setT i j].
Definition subtree d j := [set i | leads d setT i j].
Definition delegators d j := [set i | (i != j) && (d i == Some j)].
End Profiles.

Section Power.
Variables (T : finType) (R : realFieldType).
Implicit Types (d : profile T) (N C : {set T}) (i j : T) (v : pred {set T}).

(* A simple game v says which coalitions win. N holds its agents. *)
Definition banzhaf N v i : R :=
  (\sum_(C : {set T} | C \subset N :\ i) ((v (i |: C))%:R - (v C)%:R)) / 2%:R ^+ #|N|.-1.

Variables (w : T -> R) (quota : R).

Definition weight_of C := \sum_(i in C) w i.

(* The delegative simple game, and the delegative Banzhaf index. *)
Definition wins d C := quota <= weight_of (accrued d C).
Definition DB d i := banzhaf setT (wins d) i.

(* A profile is live if the agents who have a guru hold the quota, and else dead. *)
Definition live d := wins d setT.
Definition distant d i := quota <= weight_of (above d i).
Definition evident_dummy d i :=
  [|| guru d i == None, weight_of (subtree d i) == 0 | distant d i].
End Power.

(* The dynamic program of docs/methods/exact.md, for whole weights. The coefficient of X^k counts
   coalitions that accrue k. `up i` counts those of i's subtree, as if i voted. `down i` counts
   those of everyone else that hold all who are above i. *)
Section Recurrence.
Variables (T : finType) (R : realFieldType) (w : T -> nat) (d : profile T).
Implicit Types up down : T -> {poly R}.

Definition guruless := [set i | guru d i == None].

Definition upward up := forall i, guru d i != None ->
  up i = 2%:R ^+ #|subtree d i|.-1 + 'X ^+ w i * \prod_(j in delegators d i) up j.

Definition downward up down :=
  (forall i, votes d i ->
     down i = 2%:R ^+ #|guruless| * \prod_(j | votes d j && (j != i)) up j) /\
  (forall i j, guru d i != None -> j \in delegators d i ->
     down j = down i * 'X ^+ w i * \prod_(k in delegators d i :\ j) up k).
End Recurrence.

Section Games.
Variables (T : finType) (R : realFieldType).
Implicit Types (d : profile T) (D : {set T}) (i j : T).

(* The weight of power in utility is alpha = alpha_num / alpha_den. *)
Record game := Game {
  weight : T -> R; quota : R; accuracy : T -> R; neighbor : rel T;
  alpha_num : nat; alpha_den : nat }.
Variable G : game.

(* The games that exactld accepts, and the narrower ones of the paper's Definition 8. *)
Definition well_formed :=
  [/\ forall i, 0 <= weight G i, 0 < quota G, forall i, 0 < accuracy G i & (0 < alpha_den G)%N].
Definition one_vote_each :=
  (forall i, weight G i = 1) /\ #|T|%:R / 2%:R < quota G <= #|T|%:R.
Definition as_in_the_paper := [/\ one_vote_each, forall i, 2%:R^-1 < accuracy G i <= 1,
  alpha_num G = 1%N & alpha_den G = 1%N].

Definition power := DB (weight G) (quota G).

(* DB^alpha times the guru's accuracy, raised to alpha_den, which keeps the order. 0^0 is 1. *)
Definition utility d i :=
  if guru d i is Some g then power d i ^+ alpha_num G * accuracy G g ^+ alpha_den G else 0.

(* A pure Nash equilibrium: everyone votes or follows a neighbor, and no move gains strictly. *)
Definition may_choose i j := (j == i) || neighbor G i j.
Definition equilibrium d :=
  (forall i, exists2 j, d i = Some j & may_choose i j) /\
  (forall i j, may_choose i j -> utility (change d i j) i <= utility d i).

(* Algorithm 1. Agents take turns to join `best`, for good, and D holds those who have.
   `on_tie` settles the arg max. Theorem 3 also says that a further round changes nothing. *)
Variables (best : T) (turns : seq T) (on_tie : {set T} -> T -> bool).

Definition star D : profile T := [ffun i => Some (if i \in D then best else i)].
Definition turn D i :=
  let voting := utility (star D) i in
  let joining := utility (star (i |: D)) i in
  if (voting < joining) || (voting == joining) && on_tie D i then i |: D else D.
Definition round D := foldl turn D turns.
Definition algorithm_1 := iter #|T| round set0.
End Games.

(* The axioms compare elections with different agents, so here T is a pool of names. *)
Section Characterization.
Variables (T : finType) (R : realFieldType).
Implicit Types (N C : {set T}) (i j : T) (w : T -> R) (d : profile T).

(* Agents, weights, a profile and a quota; or the AND or the OR of Definition 6. *)
Inductive election :=
  | Simple of {set T} & (T -> R) & profile T & R
  | Both of election & election
  | Either of election & election.
Implicit Types V W : election.

Fixpoint agents V := match V with
  | Simple N _ _ _ => N
  | Both V W | Either V W => agents V :|: agents W end.
Fixpoint weight_in V i := match V with
  | Simple _ w _ _ => w i
  | Both V W | Either V W => if i \in agents V then weight_in V i else weight_in W i end.
Fixpoint choice_in V i := match V with
  | Simple N _ d _ => if i \in N then d i else None
  | Both V W | Either V W => if choice_in V i is Some j then Some j else choice_in W i end.
Fixpoint winning V C := match V with
  | Simple N w d quota => wins w quota d (C :&: N)
  | Both V W => winning V C && winning W C
  | Either V W => winning V C || winning W C end.

(* Definition 6's condition, and the paper's ranges of weights and quotas. *)
Definition agrees V W := forall i, i \in agents V -> i \in agents W ->
  weight_in V i = weight_in W i /\
  forall j, choice_in V i = Some j -> choice_in W i = if j \in agents W then Some j else None.
Fixpoint valid V := match V with
  | Simple N w d quota =>
      [/\ {in N, forall i, 0 < w i}, {in N, forall i j, d i = Some j -> j \in N}
        & weight_of w N / 2%:R < quota <= weight_of w N]
  | Both V W | Either V W => [/\ valid V, valid W, agrees V W & agrees W V] end.

(* Definitions 1 to 3. *)
Definition dummy (v : pred {set T}) i := forall C, v C = v (C :\ i).
Definition dictator (v : pred {set T}) i := forall C, v C = (i \in C).
Definition symmetric_agents (v : pred {set T}) i j :=
  forall C, i \notin C -> j \notin C -> v (i |: C) = v (j |: C).

(* Definition 7. The bloc takes the name of j. The bloc of a cycle of two abstains. *)
Definition may_merge d i j := (i != j) && ((d i == Some j) || votes d i && votes d j).
Definition bloc_weight w i j x := if x == j then w i + w j else w x.
Definition bloc_profile d i j : profile T :=
  [ffun x => if d x == Some i then (if x == j then None else Some j) else d x].
Definition bloc N w d quota i j := Simple (N :\ i) (bloc_weight w i j) (bloc_profile d i j) quota.

(* Axioms 1 to 5, for an index f. In a sum, an agent who is not in an election has 0 there. *)
Variable f : election -> T -> R.
Definition or_zero V i := if i \in agents V then f V i else 0.

Definition no_power := forall V i, valid V -> i \in agents V -> dummy (winning V) i -> f V i = 0.
Definition maximum_power :=
  forall V i, valid V -> i \in agents V -> dictator (winning V) i -> f V i = 1.
Definition equal_treatment := forall V i j, valid V -> i \in agents V -> j \in agents V ->
  symmetric_agents (winning V) i j -> f V i = f V j.
Definition bloc_principle := forall N w d quota i j, let V := Simple N w d quota in
  valid V -> i \in N -> j \in N -> may_merge d i j -> f (bloc N w d quota i j) j = f V i + f V j.
Definition sum_principle := forall V W i, valid (Both V W) -> i \in agents (Both V W) ->
  f (Both V W) i + f (Either V W) i = or_zero V i + or_zero W i.

(* The paper writes V = W where two elections differ only in how their quotas are spelt. So an
   index must give both the same values. *)
Definition same V W := [/\ agents V = agents W, {in agents V, weight_in V =1 weight_in W},
  choice_in V =1 choice_in W & winning V =1 winning W].
Definition well_defined := forall V W i, valid V -> valid W -> same V W -> i \in agents V ->
  f V i = f W i.

Definition five_axioms :=
  [/\ no_power, maximum_power, equal_treatment, bloc_principle & sum_principle].
Definition DB_in V i : R := banzhaf R (agents V) (winning V) i.
End Characterization.
