(* With equal weights, what a move brings depends only on the shape and on who the new guru is. So a
   profile is an equilibrium exactly if its seating passes a test on the shape's whole numbers. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect all_algebra ring zify ssrZ.
From ExactLD Require Plain Decision.
From ExactLD Require Import Definitions Reading Accrual Rules Agreement Shapes Search.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.

Section Seating.
Variable g : Plain.game.
Notation n := (length (Plain.players g)).
Notation G := (game_of g).
Notation of_Z z := ((int_of_Z z)%:~R : rat)%R.
Notation player := (Plain.agent g).

Definition raised (z : Z) (k : nat) := iter k (Z.mul z) (Zpos 1).
Definition score a := raised (Qnum (Plain.accuracy (player a))) (Plain.alpha_den g).
Definition may (a b : nat) := (b == a) || (b \in Plain.neighbors (player a)).
Definition brings s p v :=
  let moved := Plain.change s p v in
  if Plain.guru moved p is Some root then
    if (root < n)%N
    then (raised (Decision.Decision.fast_swings g moved p) (Plain.alpha_num g), root)
    else (Z0, p)
  else (Z0, p).

(* The games that shapes cover. All accuracies must be written over one denominator. *)
Definition covered :=
  let first := player 0 in
  [&& Z.ltb 0 (Plain.weight first), Z.ltb 0 (Plain.quota g), (0 < Plain.alpha_den g)%N,
      neighbors_exist g &
      all (fun a => [&& Z.eqb (Plain.weight (player a)) (Plain.weight first),
                        Z.ltb 0 (Qnum (Plain.accuracy (player a))) &
                        Pos.eqb (Qden (Plain.accuracy (player a))) (Qden (Plain.accuracy first))])
          (iota 0 n)].

Lemma brings_a_place s p v : (p < n)%N -> ((brings s p v).2 < n)%N.
Proof. by rewrite /brings; case: Plain.guru => // root; case: ifP. Qed.

Local Open Scope ring_scope.
Hypothesis is_covered : covered.

Let alike (a : 'I_n) :
  [/\ Plain.weight (player a) = Plain.weight (player 0), Z.lt 0 (Qnum (Plain.accuracy (player a)))
    & Qden (Plain.accuracy (player a)) = Qden (Plain.accuracy (player 0))].
Proof.
have /and5P[_ _ _ _ /allP/(_ a)] := is_covered; rewrite mem_iota ltn_ord => /(_ isT)/and3P[].
by move=> /Z.eqb_eq-> /Z.ltb_lt ? /Pos.eqb_eq.
Qed.

Lemma equal_weights x y : weight G x = weight G y.
Proof. by rewrite /=; have [-> _ _] := alike x; have [-> _ _] := alike y. Qed.

Lemma fine : well_formed G.
Proof.
have /and5P[heavy positive den _ _] := is_covered; split=> [a||a|//] /=.
- by have [-> _ _] := alike a; rewrite ler0z; lia.
- by rewrite ltr0z; lia.
by have [_ accurate _] := alike a; rewrite divr_gt0 ?of_Z_pos // ltr0z; lia.
Qed.

Lemma of_Z_raised z k : of_Z (raised z k) = of_Z z ^+ k.
Proof. by elim: k => // k IH; rewrite exprS -IH -of_Z_mul. Qed.

Section Profile.
Variables d h : seq nat.
Hypotheses (size_d : size d = n) (all_play : all (gtn n) d) (ordered : is_order n h).
Notation s := (shape_of d h).
Notation D := (profile_of g d).
Notation S := (profile_of g s).
Notation worth := (worth score (brings s) (nth 0%N h)).

Let size_s : size s = n. Proof. by rewrite size_map (order_size ordered). Qed.
Let delegate_seated p : (p < n)%N -> nth 0%N d (nth 0%N h p) \in h.
Proof.
by move=> place; rewrite (order_mem ordered); apply/(all_nthP _ all_play); rewrite size_d order_nth.
Qed.

Lemma parent_is_place p : (p < n)%N -> (nth 0%N s p < n)%N.
Proof.
move=> place; rewrite (nth_map 0%N) ?(order_size ordered) // -(order_size ordered) index_mem.
exact: delegate_seated.
Qed.

Lemma delegate_at_parent p : (p < n)%N -> nth 0%N h (nth 0%N s p) = nth 0%N d (nth 0%N h p).
Proof.
by move=> place; rewrite (nth_map 0%N) ?(order_size ordered) ?nth_index ?delegate_seated.
Qed.

Let agent_at (p : 'I_n) : 'I_n := Ordinal (order_nth ordered (ltn_ord p)).
Let parent (p : 'I_n) : 'I_n := Ordinal (parent_is_place (ltn_ord p)).

Let one_each : injective agent_at.
Proof.
move=> p q [/eqP].
by rewrite nth_uniq ?(order_size ordered) ?(order_uniq ordered) // => /eqP/val_inj.
Qed.

Let follows p : D (agent_at p) = Some (agent_at (parent p)).
Proof. by rewrite ffunE -delegate_at_parent // (valK (agent_at (parent p))). Qed.

Let unit : rat := ((2%:R ^+ (n - 1)%coq_nat)^-1) ^+ alpha_num G *
                  (of_Z (Zpos (Qden (Plain.accuracy (player 0)))))^-1 ^+ alpha_den G.

Lemma utility_is_worth (p v : 'I_n) :
  utility G (change D (agent_at p) (agent_at v)) (agent_at p) = of_Z (worth p v) * unit.
Proof.
have renamed q : D (agent_at q) = omap agent_at (S q) by rewrite follows ffunE (valK (parent q)).
have size_moved : size (Plain.change s p v) = n by rewrite size_change.
rewrite /utility /power.
have [-> ->] := renaming_keeps_moves (quota G) p v one_each (fun x => equal_weights _ x) renamed.
rewrite -change_agrees // /Search.worth /brings (guru_agrees size_moved p).
case: guru => [root|]; rewrite [omap _ _]/= ?mul0r // [omap _ _]/=; cbv iota beta.
rewrite ltn_ord -/(power G _ _) -DB_agrees // of_Z_mul !of_Z_raised.
rewrite Decision.Decision.fast_swings_spec.
rewrite /Plain.DB /Qdiv of_Q_mul of_Q_inv of_Q_raise of_Q_int (of_Q_int (Zpos 2)).
by rewrite [accuracy _ _]/= /of_Q; have [_ _ ->] := alike (agent_at root); rewrite !exprMn mulrACA.
Qed.

Lemma stable_is_equilibrium :
  reflect (equilibrium G D) (stable n (nth 0%N s) may score (brings s) (nth 0%N h)).
Proof.
have positive : 0 < unit by rewrite mulr_gt0 // exprn_gt0 // invr_gt0 ?of_Z_pos // exprn_gt0.
have compared p v :
    (utility G (change D (agent_at p) (agent_at v)) (agent_at p) <= utility G D (agent_at p)) =
    Z.leb (worth p v) (worth p (parent p)).
  by rewrite -{2}(change_same (follows p)) !utility_is_worth ler_pmul2r // of_Z_le.
have seated a : exists p, a = agent_at p by apply/codomP/injF_onto.
have is_place p : (p \in iota 0 n) = (p < n)%N by rewrite mem_iota.
rewrite /stable everyE; apply: (iffP allP) => [content|[legal content] p].
  split=> [a|a b]; have [p ->] := seated a; have := content p;
    rewrite is_place => /(_ (ltn_ord p))/andP[].
    by move=> allowed _; exists (agent_at (parent p)); [apply: follows | apply: allowed].
  have [v ->] := seated b; rewrite everyE compared => _ /allP/(_ v).
  rewrite is_place ltn_ord -[may _ _]/(may_choose G (agent_at p) (agent_at v)).
  by move=> /[swap]->; apply.
rewrite is_place => place; pose p' := Ordinal place; apply/andP; split.
  by have [b] := legal (agent_at p'); rewrite follows => -[<-].
rewrite everyE; apply/allP=> v; rewrite is_place => target; case: (boolP (may _ _)) => // allowed.
by rewrite -(compared p' (Ordinal target)) content.
Qed.
End Profile.
End Seating.
