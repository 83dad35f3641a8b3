(* The five axioms do not imply `well_defined`. Add a bonus to DB in the compositions that only the
   whole pool wins. Those have no dummy and no dictator, all their agents get the same bonus, and
   the bloc principle does not speak of them. It is chosen to keep the sum principle. *)
From mathcomp Require Import all_ssreflect all_algebra.
From ExactLD Require Import Definitions Accrual Facts Characterization.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Needed.
Variables (T : finType) (R : realFieldType).
Implicit Types (V W : election T R) (C : {set T}).

Definition needs_all V := [forall C, winning V C == (C == setT)].

Fixpoint bonus V : R := match V with
  | Simple _ _ _ _ => 0
  | Both V W => if needs_all (Both V W) then bonus V + bonus W + (needs_all (Either V W))%:R else 0
  | Either V W =>
      if needs_all (Either V W) then if needs_all (Both V W) then -1 else bonus V + bonus W else 0
  end.

Definition with_bonus V i := DB_in V i + bonus V.

Lemma needs_allP V : reflect (forall C, winning V C = (C == setT)) (needs_all V).
Proof. by apply: (iffP forallP) => only C; apply/eqP. Qed.

Lemma no_bonus V : ~~ needs_all V -> bonus V = 0.
Proof. by case: V => // V W /negbTE /= ->. Qed.

Lemma no_bonus_beside_a_dummy V i : dummy (winning V) i -> bonus V = 0.
Proof.
move=> /(_ setT) idle; apply/no_bonus/needs_allP => only.
by move: idle; rewrite !only eqxx => /esym/eqP/setP/(_ i); rewrite !inE eqxx.
Qed.

Lemma all_win V C : valid V -> winning V C -> winning V setT.
Proof.
elim: V => [N w d q [positive _ _]|V IHV W IHW [? ? _ _]|V IHV W IHW [? ? _ _]] /=.
- rewrite /wins setTI => /le_trans; apply; apply: weight_part; last exact/accrued_mono/subsetIr.
  by move=> i /accrued_in/positive.
- by case/andP=> /IHV-> // /IHW->.
by case/orP=> [/IHV->|/IHW->] //; rewrite orbT.
Qed.

Lemma a_composition_needs_all V W U : valid V -> valid W -> U = V \/ U = W -> needs_all U ->
  needs_all (Both V W) || needs_all (Either V W).
Proof.
move=> valid_V valid_W part /needs_allP only.
have [other [valid_other both either]] : exists other : election T R, [/\ valid other,
    forall C, winning (Both V W) C = winning U C && winning other C &
    forall C, winning (Either V W) C = winning U C || winning other C].
  by case: part => ->; [exists W | exists V]; split=> // C /=; [apply: andbC | apply: orbC].
case won: (winning other setT); apply/orP; [left | right]; apply/needs_allP => C.
  by rewrite both /= only; case: eqP => // ->.
by rewrite either /= only (contraFF (all_win valid_other) won) orbF.
Qed.

Lemma bonus_adds_up V W : valid V -> valid W ->
  bonus (Both V W) + bonus (Either V W) = bonus V + bonus W.
Proof.
move=> /a_composition_needs_all/[apply] /=.
case: (needs_all (Both V W)); case: (needs_all (Either V W)); rewrite ?addrK ?addr0 ?add0r //.
by move=> neither; rewrite !no_bonus ?addr0 //; apply/negP=> /neither; auto.
Qed.

Hypothesis two_names : (1 < #|T|)%N.

Lemma with_bonus_meets_the_axioms : five_axioms with_bonus.
Proof.
have [_ [none most equal blocs sums]] := lemma_1 T R; rewrite /with_bonus; split.
- by move=> V i ? ? idle; rewrite none // (no_bonus_beside_a_dummy idle) addr0.
- move=> V i ? ? rules; rewrite most // no_bonus ?addr0 //; apply/needs_allP => /(_ [set i]).
  by rewrite rules set11 => /esym/eqP alone; move: two_names; rewrite -cardsT -alone cards1.
- by move=> V i j *; rewrite (equal V i j).
- by move=> N w d q i j V *; rewrite /= !addr0; apply: blocs.
have or_bonus V i : or_zero with_bonus V i = or_zero (@DB_in T R) V i + bonus V.
  by rewrite /or_zero; case: ifPn => // /stranger_dummy/no_bonus_beside_a_dummy->; rewrite addr0.
move=> V W i both member; rewrite !or_bonus addrACA sums // [RHS]addrACA.
by case: both => *; rewrite bonus_adds_up.
Qed.

(* Take a unanimous vote of all. Its AND with itself has the bonus 1, and Theorem 1 allows none. *)
Lemma with_bonus_is_not_well_defined : ~ well_defined with_bonus.
Proof.
have /card_gt0P[someone _] := ltnW two_names; pose d : profile T := [ffun x => Some x].
have all_vote : sound (fun=> 1 : R) d setT.
  split=> [||x _]; [by apply/set0Pn; exists someone | | exact: ltr01].
  by apply/subsetP => x _; rewrite accrued_voter ?inE // /votes ffunE.
pose U := unanimity (fun=> 1 : R) d setT.
have only C : winning U C = (C == setT) by rewrite (unanimity_winning _ all_vote) subTset.
have twice : valid (Both U U).
  by split; try exact: unanimity_valid; move=> x _ _; split=> // y ->; rewrite inE.
move=> defined; have := lemma_2 defined with_bonus_meets_the_axioms twice (_ : someone \in _).
rewrite !inE /with_bonus -[RHS]addr0 => /(_ isT)/addrI/eqP; rewrite [bonus _]/=.
have /needs_allP-> : forall C, winning (Both U U) C = _ := fun C => etrans (andbb _) (only C).
have /needs_allP-> : forall C, winning (Either U U) C = _ := fun C => etrans (orbb _) (only C).
by rewrite !add0r oner_eq0.
Qed.
End Needed.
