(* No theorem is vacuous: X_example applies theorem X to proofs of all its hypotheses. *)
From mathcomp Require Import all_ssreflect all_algebra.
From ExactLD Require Import Definitions Reading Accrual Statements.
From ExactLD Require Agreement Checker Complete Recurrence SmallGames.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma equal_weights T R (G : game T R) : as_in_the_paper G -> forall x y, weight G x = weight G y.
Proof. by case=> -[one _] _ _ _ x y; rewrite !one. Qed.

(* Three agents at quota 3, in the stable chain a, b, c. *)
Module Chain.
Definition G := game_of complete_3.
Notation T := [finType of 'I_(length (Plain.players complete_3))].
Notation R := [realFieldType of rat].
Definition d := profile_of complete_3 [:: 1; 2; 2]%N.
Definition a : T := Ordinal (isT : 0 < 3)%N.
Definition b : T := Ordinal (isT : 1 < 3)%N.
Definition c : T := Ordinal (isT : 2 < 3)%N.
Notation w := (weight G).
Notation q := (quota G).

Lemma paper : as_in_the_paper G. Proof. by case: a_long_chain_can_be_stable. Qed.
Lemma complete i j : may_choose G i j. Proof. by case: a_long_chain_can_be_stable. Qed.
Lemma stable : equilibrium G d. Proof. by case: a_long_chain_can_be_stable. Qed.
Lemma fine : well_formed G. Proof. exact: Complete.in_range paper. Qed.
Lemma unit : one_vote_each G. Proof. by case: paper. Qed.
Lemma equal x y : w x = w y. Proof. exact: (equal_weights paper). Qed.
Lemma w_ge0 x : 0 <= w x. Proof. by case: fine. Qed.
Lemma heaviest x : w x <= w a. Proof. by rewrite (equal x a). Qed.
Lemma best x : accuracy G x <= accuracy G c.
Proof. by apply/Agreement.of_Q_le; case: x => -[|[|[|//]]]. Qed.
Lemma a_b : d a = Some b. Proof. by rewrite ffunE (valK b). Qed.
Lemma b_c : d b = Some c. Proof. by rewrite ffunE (valK c). Qed.
Lemma c_votes : guru d c = Some c. Proof. by rewrite guru_voter // /votes ffunE (valK c). Qed.
Lemma alive : live w q d. Proof. exact/(@Agreement.live_agrees complete_3). Qed.
Lemma all_count x : guru d x != None.
Proof. by have [g ->] := all_have_gurus x fine equal stable alive. Qed.
Lemma total : weight_of w setT = q.
Proof. by rewrite /weight_of (eq_bigr (fun=> 1)) ?sumr_const ?cardsT ?card_ord //; case: unit. Qed.
Lemma enough : q <= weight_of w setT. Proof. by rewrite total. Qed.
Lemma renamed y : d (id y) = omap id (d y). Proof. by case: (d y). Qed.

Lemma won : wins w q (change d c c) (c |: setT).
Proof. by rewrite setUT change_same ?ffunE ?(valK c) //; apply: alive. Qed.
Lemma lost : ~~ wins w q (change d c c) (setT :\ c).
Proof.
have -> : setT :\ c = Agreement.set_of complete_3 [:: 0; 1]%N.
  by apply/setP=> -[[|[|[|//]]] ?]; rewrite !inE.
by rewrite change_same ?ffunE ?(valK c) // -Agreement.wins_agrees.
Qed.

Definition one (_ : T) := 1%N.
Definition up := Recurrence.the_up R one d.
Definition down := Recurrence.the_down R one d.
Lemma goes_up : upward one d up. Proof. exact: Recurrence.the_upward. Qed.
Lemma goes_down : downward one d up down. Proof. exact: Recurrence.the_downward. Qed.

Example recurrence_counts_example := recurrence_counts 3 goes_up.
Example recurrence_gives_DB_example := recurrence_gives_DB 3 goes_up goes_down (all_count a).
Example rounding_the_quota_example := @rounding_the_quota T R one d (5%:R / 2%:R) 2 a isT.
Example DB_counts_swings_example := DB_counts_swings q d a w_ge0.
Example scaling_example := @scaling T R w q d 2%:R a isT.
Example capping_example := @capping T R w q d a w_ge0 isT.
Example fact_1_example := fact_1 q d a w_ge0.
Example fact_2_example := fact_2 q w_ge0 a_b.
Example fact_3_example := fact_3 q w_ge0 a_b b_c.
Example renaming_example := renaming w q a (inv_bij (@erefl T)) renamed.
Example lemma_B_example := @lemma_B T R w q d a w_ge0 isT alive heaviest.
Example lemma_C_example := lemma_C fine stable (or_introl lemma_B_example).
Example rule_define_example := rule_define a_b.
Example rule_enough_example := rule_enough w_ge0 enough (fun x _ => all_count x).
Example renaming_keeps_moves_example :=
  @renaming_keeps_moves T R w q id d d a c (@inj_id T) (frefl w) renamed.
Example rule_shape_example := @rule_shape T R G id d d c c c c stable (@inj_id T) (frefl w) renamed
  (complete c c) c_votes (guru_voter (votes_change d c)).
Example well_defined_is_needed_example := well_defined_is_needed R (eq_leq (esym (card_ord 2))).

Definition shapes := [:: [:: 0; 0; 1]; [:: 0; 0; 0]; [:: 0; 0; 2]; [:: 0; 1; 2]]%N.
Definition listed := [:: [:: 1; 2; 2]; [:: 2; 0; 2]; [:: 2; 2; 2]]%N.
Lemma accepted : Checker.check complete_3 shapes listed = Checker.Accepted.
Proof. by vm_compute. Qed.
Example the_checker_is_sound_example := the_checker_is_sound accepted.

Example rule_reply_example := @rule_reply T R G d d a stable (fun _ _ => erefl).
Example rule_guru_example := rule_guru fine stable (or_intror (conj alive heaviest)).
Example rule_swing_example := rule_swing fine stable (fun _ _ => erefl) won lost.
Example rule_shortcut_example :=
  rule_shortcut fine equal isT stable alive a_b b_c isT (complete a c).
Example all_have_gurus_example := all_have_gurus a fine equal stable alive.
Example all_have_power_example := all_have_power a fine equal isT stable alive.
Example utility_monotone_example := utility_monotone fine c_votes (guru_voter (votes_change d c))
  (lexx _) (fact_1 q d c w_ge0).
Example rule_willing_example := rule_willing a fine stable best.
Example lemma_3_example := @lemma_3 T R G c [set a] [set a; b] a unit (set11 a) (set21 a b) isT.
Example lemma_4_for_gurus_example :=
  @lemma_4_for_gurus T R G c set0 [set b] a unit (sub0set _) (negbT (in_set1 a b)) isT.
Example lemma_5_example := @lemma_5 T R G c set0 a b unit isT isT.
Example theorem_3_example := theorem_3 (fun _ _ => false) fine unit complete best
  (fun x _ => mem_enum T x).
Example complete_games_have_equilibria_example := complete_games_have_equilibria paper complete.
Example plain_values_agree_example := @plain_values_agree complete_3 [:: 1; 2; 2]%N a erefl.
Example plain_equilibria_agree_example := @plain_equilibria_agree complete_3 d isT.

Definition V := Simple setT w d q.
Lemma valid_V : valid V.
Proof. by split=> [x _|x _ y _|]; rewrite ?total ?inE //; case: unit => ->. Qed.
Lemma valid_both : valid (Both V V).
Proof. by split; try exact: valid_V; move=> x _ _; split=> // y ->; rewrite inE. Qed.
Example lemma_2_example :=
  lemma_2 (lemma_1 T R).1 (lemma_1 T R).2 valid_both (subsetP (subsetUl _ _) a (in_setT a)).
End Chain.

(* Four agents at quota 3, in two cycles of two. *)
Module Cycles.
Definition pairs :=
  small_game 3 [:: (600, [:: 1]); (700, [:: 0]); (800, [:: 3]); (900, [:: 2])]%N.
Definition G := game_of pairs.
Notation T := [finType of 'I_(length (Plain.players pairs))].
Definition d := profile_of pairs [:: 1; 0; 3; 2]%N.
Definition a : T := ord0.

Lemma paper : as_in_the_paper G. Proof. exact: SmallGames.small_game_in_range. Qed.
Lemma stable : equilibrium G d. Proof. by apply: SmallGames.confirmed; vm_compute. Qed.
Lemma fine : well_formed G. Proof. exact: Complete.in_range paper. Qed.
Lemma equal x y : weight G x = weight G y. Proof. exact: (equal_weights paper). Qed.
Lemma w_ge0 x : 0 <= weight G x. Proof. by case: fine. Qed.
Lemma no_guru x : guru d x = None.
Proof.
have := @Agreement.guru_agrees pairs [:: 1; 0; 3; 2]%N erefl x; rewrite -/d.
by case: (guru d x) => //; case: x => -[|[|[|[|//]]]].
Qed.
Lemma nobody : weight_of (weight G) (~: setT) < quota G.
Proof. by rewrite setCT /weight_of big_set0. Qed.
Lemma evident : evident_dummy (weight G) (quota G) d a.
Proof. by rewrite /evident_dummy no_guru. Qed.

Example rule_needed_example := rule_needed w_ge0 nobody (fun x _ => no_guru x).
Example quota_out_of_reach_example := quota_out_of_reach a w_ge0 rule_needed_example.
Example evident_dummies_have_no_power_example := evident_dummies_have_no_power w_ge0 evident.
Example rule_rescue_example := rule_rescue fine equal stable (no_guru a).
Example dead_equilibria_example := dead_equilibria fine equal isT stable.1 rule_needed_example.
End Cycles.

(* A voter of weight 3 at quota 3, and two agents of weight 1 in a cycle. *)
Module Stranded.
Notation Z := BinInt.Z.of_nat.
Definition player w := Plain.Player String.EmptyString (Z w) (QArith_base.inject_Z (Z 1)).
Definition g := Plain.Game [:: player 1 [:: 1]; player 1 [:: 0]; player 3 [::]]%N (Z 3) 1 1.
Definition G := game_of g.
Definition d := profile_of g [:: 1; 0; 2]%N.

Lemma fine : well_formed G. Proof. by split=> // -[[|[|[|//]]]]. Qed.
Lemma stable : equilibrium G d. Proof. by apply: SmallGames.confirmed; vm_compute. Qed.
Lemma alive : live (weight G) (quota G) d. Proof. exact/(@Agreement.live_agrees g). Qed.
Lemma no_guru : guru d ord0 = None.
Proof. by have := @Agreement.guru_agrees g [:: 1; 0; 2]%N erefl ord0; rewrite -/d; case: guru. Qed.

Example stranded_agents_are_light_example := stranded_agents_are_light fine stable alive no_guru.
End Stranded.

(* A voter of weight 1 at quota 1, and an abstainer of weight 0. *)
Module Dictator.
Definition d : profile [finType of bool] := [ffun x : bool => if x then Some true else None].
Definition alone : profile [finType of unit] := [ffun=> Some tt].
Definition w (x : bool) : rat := x%:R.

Lemma w_ge0 x : 0 <= w x. Proof. by case: x. Qed.
Lemma voter : votes d true. Proof. by rewrite /votes ffunE. Qed.
Lemma majority : weight_of w setT / 2%:R < 1.
Proof. by rewrite /weight_of big_mkcond big_bool !inE. Qed.
Lemma one_name : injective (fun _ : unit => true). Proof. by do 2!case. Qed.
Lemma as_before y : d true = omap (fun=> true) (alone y). Proof. by rewrite !ffunE. Qed.
Lemma dropped x : x \notin codom (fun _ : unit => true) -> evident_dummy w 1 d x.
Proof. by case: x; rewrite ?(codom_f _ tt) // /evident_dummy guru_abstainer ?ffunE. Qed.
Lemma abstains : d false = None. Proof. by rewrite ffunE. Qed.
Lemma counts : guru d true != None. Proof. by rewrite (guru_voter voter). Qed.

Lemma essential : weight_of w (~: subtree d true) < 1.
Proof. by rewrite /weight_of big_mkcond big_bool !inE leads_refl inE /=; case: ifP. Qed.

Example essential_guru_example := @essential_guru _ _ w 1 d true false w_ge0 voter essential isT.
Example power_under_each_delegate_example :=
  power_under_each_delegate w 1 abstains counts (eqP voter).
Example dictator_by_weight_example := dictator_by_weight w_ge0 voter (lexx 1) majority.
Example dropping_dummies_example := dropping_dummies tt w_ge0 one_name as_before dropped.
End Dictator.

Example lemma_6_mended_example := @lemma_6_mended 2 1 4 isT.
Export Chain Cycles Stranded Dictator.
