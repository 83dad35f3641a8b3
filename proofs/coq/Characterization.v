(* Lemma 1 and Theorem 1. The axioms force DB on a unanimity election, by merging its agents.
   Any other is an OR of unanimity elections, with some dummies added, and the sum principle
   carries DB through both steps. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From ExactLD Require Import Definitions Accrual Chance Facts.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Bloc.
Variables (T : finType) (d : profile T) (i j : T).
Hypothesis merge : may_merge d i j.
Implicit Types C N : {set T}.
Notation merged := (bloc_profile d i j).

Let ij : i != j. Proof. by case/andP: merge. Qed.
Let ji : j != i. Proof. by rewrite eq_sym. Qed.
Let cases : d i = Some j \/ d i = Some i /\ d j = Some j.
Proof. by case/andP: merge => _ /orP[/eqP|/andP[/eqP ? /eqP]]; [left | right]. Qed.

Lemma accrued_together C : (i \in C) = (j \in C) -> (i \in accrued d C) = (j \in accrued d C).
Proof.
case: cases => [di|[/eqP vi /eqP vj]] both; last by rewrite !accrued_voter.
by rewrite accruedE di (negbTE ij) both; apply/andb_idl/accrued_in.
Qed.

Lemma accrued_bloc C : (i \in C) = (j \in C) -> accrued merged (C :\ i) = accrued d C :\ i.
Proof.
move=> both; apply/eqP; rewrite eqEsubset; apply/andP; split; apply/subsetP.
  apply: accrued_ind => [x /setD1P[xi xC]|x y /setD1P[xi xC] _].
    rewrite /votes ffunE in_setD1 xi; case: ifP => [_|_ vx]; last by rewrite accrued_voter.
    by case: ifPn => // xj /eqP[jx]; rewrite jx eqxx in xj.
  rewrite ffunE !in_setD1 xi; case: eqP => [dx|_ dx _ /andP[_]]; last exact: accrued_step.
  by case: ifP => // _ [<-] _ /andP[_]; rewrite -accrued_together //; apply: accrued_step.
move=> x /setD1P[/negbTE xi xA].
suff : (if x == i then j else x) \in accrued merged (C :\ i) by rewrite xi.
have voter y : y != i -> y \in C -> d y = Some y -> y \in accrued merged (C :\ i).
  move=> yi yC dy; rewrite accrued_voter ?inE ?yi // /votes ffunE dy.
  by rewrite (inj_eq (@Some_inj _)) (negbTE yi).
move: x xA {xi}; apply: accrued_ind => [x xC /eqP dx|x y xC xy dx yA].
  have [xi|xi] := eqVneq x i; last exact: voter.
  rewrite xi in xC dx; case: cases => [|[_]]; last by apply: voter; rewrite -?both.
  by rewrite dx => -[/eqP]; rewrite (negbTE ij).
have [xi|xi] := eqVneq x i.
  move: dx xy; rewrite xi; case: cases => [|[]] -> => [[<-]|_ [<-]]; first by rewrite if_same.
  by rewrite eqxx.
apply: accrued_step; rewrite ?inE ?xi // ffunE dx (inj_eq (@Some_inj _)).
case: (y =P i) => // yi; case: (x =P j) => // xj; move: dx yA; rewrite xj yi => dj /accruedT iA.
case/eqP: ij; case: cases => [di|[_]]; last by rewrite dj => -[].
exact: leads_antisym iA _ (leads1 di) (leads1 dj).
Qed.

Variables (R : realFieldType) (w : T -> R).

Lemma weight_bloc C :
  (i \in C) = (j \in C) -> weight_of (bloc_weight w i j) (C :\ i) = weight_of w C.
Proof.
rewrite /weight_of /bloc_weight; have [jC iC|jC /negbT iC] := boolP (j \in C); last first.
  by rewrite drop_stranger //; apply: eq_bigr => x; case: eqP jC => // -> /negbTE->.
have j_in : j \in C :\ i by rewrite !inE ji.
rewrite (big_setD1 i iC) !(big_setD1 j j_in) /= eqxx addrA; congr (_ + _).
by apply: eq_bigr => x /setD1P[/negbTE->].
Qed.

Lemma winning_bloc N q C : i \in N -> j \in N -> (i \in C) = (j \in C) ->
  winning (bloc N w d q i j) C = winning (Simple N w d q) C.
Proof.
move=> iN jN both; have both' : (i \in C :&: N) = (j \in C :&: N) by rewrite !inE both iN jN.
by rewrite /= /wins setIDA accrued_bloc // weight_bloc // accrued_together.
Qed.
End Bloc.

Section Axioms.
Variables (T : finType) (R : realFieldType).
Implicit Types (V W : election T R) (A B C D N : {set T}) (i j : T) (w : T -> R) (d : profile T).
Notation DB_in := (@DB_in T R).

Lemma winning_local V : depends_on (agents V) (winning V).
Proof.
elim: V => [N w d q|V onV W onW|V onV W onW] C D /= CD.
  by congr wins; apply/setP=> x; rewrite !inE; apply/andb_id2r/CD.
all: by rewrite (onV C D) ?(onW C D) // => x x_in; rewrite CD // inE x_in ?orbT.
Qed.

Lemma DB_in_mean V i : i \in agents V -> DB_in V i = mean (margin R (winning V) i).
Proof.
by move=> iV; apply: banzhaf_mean => // C; apply: winning_local => x xV; rewrite inE xV andbT.
Qed.

Lemma stranger_dummy V i : i \notin agents V -> dummy (winning V) i.
Proof.
by move=> iV C; apply: winning_local => x; rewrite !inE; case: eqP iV => // -> /negbTE->.
Qed.

Lemma or_zero_mean V i : or_zero DB_in V i = mean (margin R (winning V) i).
Proof. by rewrite /or_zero; case: ifPn => [/DB_in_mean|/stranger_dummy/mean_dummy->]. Qed.

Lemma DB_no_power : no_power DB_in.
Proof. by move=> V i _ /DB_in_mean->; apply: mean_dummy. Qed.

Lemma DB_maximum_power : maximum_power DB_in.
Proof.
move=> V i _ /DB_in_mean-> rules; rewrite -[RHS](mean_const two_unit T); apply: eq_mean => C.
by rewrite /margin !rules setU11 setD11 subr0.
Qed.

Lemma DB_equal_treatment : equal_treatment DB_in.
Proof.
move=> V i j _ /DB_in_mean-> /DB_in_mean-> alike; have [-> //|ij] := eqVneq i j.
have ji : j != i by rewrite eq_sym.
rewrite [LHS](mean_margin2 _ _ ij) [RHS](mean_margin2 _ _ ji); apply: eq_mean => C /=.
have -> : C :\ j :\ i = C :\ i :\ j by by_members.
by rewrite setUCA (alike (C :\ i :\ j)) // !inE eqxx ?andbF.
Qed.

Lemma DB_bloc_principle : bloc_principle DB_in.
Proof.
move=> N w d q i j V _ iN jN merge; have /andP[ij _] := merge; have ji : j != i by rewrite eq_sym.
rewrite !DB_in_mean //; last by rewrite !inE ji.
rewrite [X in X + _](mean_margin2 _ _ ij) [X in _ + X](mean_margin2 _ _ ji) -meanD.
apply: eq_mean => C; cbv zeta; have -> : C :\ j :\ i = C :\ i :\ j by by_members.
rewrite /margin [j |: (i |: _)]setUCA; set C' := C :\ i :\ j.
have -> : winning (bloc N w d q i j) (j |: C) = winning V (i |: (j |: C')).
  rewrite -(winning_bloc merge w q iN jN); last by rewrite !inE !eqxx orbT.
  apply: winning_local => x.
  by rewrite !inE => /andP[/negbTE-> _]; case: eqP.
have -> : winning (bloc N w d q i j) (C :\ j) = winning V C'.
  rewrite -(winning_bloc merge w q iN jN); last by rewrite !inE !eqxx andbF.
  apply: winning_local => x.
  by rewrite !inE => /andP[-> _].
by field.
Qed.

Lemma DB_sum_principle : sum_principle DB_in.
Proof.
move=> V W i _ member; rewrite !or_zero_mean !DB_in_mean // -!meanD; apply: eq_mean => C.
by rewrite /margin /=; do 2!case: (winning V _); do 2!case: (winning W _); rewrite /=; ring.
Qed.

Lemma DB_well_defined : well_defined DB_in.
Proof.
move=> V W i _ _ [members _ _ won] iV; rewrite !DB_in_mean -?members //.
by apply: eq_mean => C; rewrite /margin !won.
Qed.

Lemma lemma_1 : well_defined DB_in /\ five_axioms DB_in.
Proof.
split; first exact: DB_well_defined.
split; [exact: DB_no_power | exact: DB_maximum_power | exact: DB_equal_treatment | |].
  exact: DB_bloc_principle.
exact: DB_sum_principle.
Qed.

Lemma DB_in_simple w d q i : DB_in (Simple setT w d q) i = DB w q d i.
Proof. by rewrite DB_in_mean ?inE // DB_mean; apply: eq_mean => C; rewrite /margin /= !setIT. Qed.

(* What every valid election has. *)

Lemma valid_weights V i : valid V -> i \in agents V -> 0 < weight_in V i.
Proof.
elim: V => [N w d q [/(_ i)] //|V onV W onW|V onV W onW] /= [/onV inV /onW inW _ _].
all: by rewrite inE; case: ifP => [/inV|_ /inW].
Qed.

Lemma valid_choices V i j : valid V -> choice_in V i = Some j -> i \in agents V /\ j \in agents V.
Proof.
elim: V => [N w d q [_ inside _]|V onV W onW|V onV W onW] /=.
  by case: ifP => // iN /(inside _ iN).
all: case=> /onV {}onV /onW {}onW _ _; rewrite !inE.
all: by case: (choice_in V i) onV => [k /[apply] -[-> ->]|_ /onW[-> ->]]; rewrite ?orbT.
Qed.

Lemma weight_part w A B : {in B, forall i, 0 < w i} -> A \subset B ->
  weight_of w A <= weight_of w B ?= iff (B \subset A).
Proof.
move=> positive /setIidPr AB; apply/leifP; rewrite [weight_of w B](big_setID A) AB /= -setD_eq0.
have [->|/set0Pn[x xD]] := eqVneq (B :\: A) set0; first by rewrite big_set0 addr0.
rewrite ltr_addl (big_setD1 x xD) ltr_paddr ?positive //; last by case/setDP: xD.
by apply: sumr_ge0 => y /setD1P[_ /setDP[/positive/ltW]].
Qed.

Lemma nobody_loses V : valid V -> ~~ winning V set0.
Proof.
elim: V => [N w d q [positive _ /andP[half _]]|V onV W onW|V onV W onW] /=.
  rewrite /wins set0I accrued0 /weight_of big_set0 -ltNge; apply: le_lt_trans half.
  by rewrite divr_ge0 ?ler0n ?sumr_ge0 // => x /positive/ltW.
all: by case=> /onV/negbTE-> /onW.
Qed.

(* Only what a coalition accrues decides whether it wins. *)
Lemma winning_accrued V d C D : valid V -> (forall i j, choice_in V i = Some j -> d i = Some j) ->
  accrued d C \subset D -> winning V C -> winning V D.
Proof.
move=> + + /subsetP CD; have parts V1 W : valid (Both V1 W) ->
    (forall i j, choice_in (Both V1 W) i = Some j -> d i = Some j) ->
    (forall i j, choice_in V1 i = Some j -> d i = Some j) /\
    (forall i j, choice_in W i = Some j -> d i = Some j).
  case=> okV okW agree _ /= both; split=> i j chosen; apply: both; first by rewrite chosen.
  case other: (choice_in V1 i) => [k|//].
  have [[iV _] [iW _]] := (valid_choices okV other, valid_choices okW chosen).
  by have [_ /(_ k other)] := agree i iV iW; rewrite chosen; case: ifP.
elim: V => [N w d0 q [positive _ _] /= extends|V onV W onW|V onV W onW]; first last.
- move=> ok /(parts _ _ ok)[inV inW] /=; have [okV okW _ _] := ok.
  by case/orP=> [/onV->|/onW->]; rewrite ?orbT.
- move=> ok /(parts _ _ ok)[inV inW] /=; have [okV okW _ _] := ok.
  by case/andP=> /onV-> // /onW->.
move/le_trans; apply; apply: (weight_part _ _).1 => [x /accrued_in/setIP[_ /positive] //|].
apply: accrued_transfer => x xA; split=> //; have /setIP[_ xN] := accrued_in xA.
rewrite inE xN CD //; apply: subsetP xA; apply: accrued_transfer => y.
by rewrite accruedE inE => /andP[/andP[yC yN]]; case dy: (d0 y) => [k|//] _;
  rewrite yC (extends y k) ?yN.
Qed.

(* Unanimity elections. *)

Definition unanimity w d A := Simple A w d (weight_of w A).
Definition sound w d A := [/\ A != set0, rooted d A & {in A, forall i, 0 < w i}].

Lemma unanimity_valid w d A : sound w d A -> valid (unanimity w d A).
Proof.
case=> some /subsetP rA positive; split=> // [i /rA iA j /(accrued_next iA)/accrued_in //|].
rewrite lexx ltr_pdivr_mulr ?ltr0n // mulr_natr mulr2n ltr_addl andbT.
by have := lt_leif (weight_part positive (sub0set A)); rewrite subset0 some /weight_of big_set0.
Qed.

Lemma unanimity_winning w d A C : sound w d A -> winning (unanimity w d A) C = (A \subset C).
Proof.
case=> _ rA positive; have inside := subset_trans (accrued_subset d (C :&: A)) (subsetIr _ _).
rewrite /= /wins (ge_leif (weight_part positive inside)).
apply/idP/idP => [/subset_trans|/setIidPr-> //].
by apply; apply: subset_trans (accrued_subset _ _) (subsetIl _ _).
Qed.

Variable f : election T R -> T -> R.
Hypotheses (defined : well_defined f) (axioms : five_axioms f).

Definition is_DB V := {in agents V, f V =1 DB_in V}.

Lemma unanimity_is_DB w d A : sound w d A -> is_DB (unanimity w d A).
Proof.
have [_ MP ET BP _] := axioms; have [n] := ubnP #|A|; elim: n w d A => // n IH w d A small good.
have ok := unanimity_valid good; have won C := unanimity_winning C good.
have [/set0Pn[x xA] rA positive] := good.
have [j jA vj] : exists2 j, j \in A & votes d j.
  by move/(subsetP rA): xA; move: x; apply: accrued_ind => // j; exists j.
have alike k : k \in A -> symmetric_agents (winning (unanimity w d A)) k j.
  move=> kA C kC jC; have [-> //|kj] := eqVneq k j; rewrite !won.
  apply/subsetP/subsetP => [/(_ j jA)|/(_ k kA)]; rewrite !inE ?(negbTE jC) ?(negbTE kC).
    by rewrite eq_sym (negbTE kj).
  by rewrite (negbTE kj).
suff at_j : f (unanimity w d A) j = DB_in (unanimity w d A) j.
  move=> k kA; rewrite (ET _ k j ok kA jA (alike k kA)).
  by rewrite (DB_equal_treatment ok kA jA (alike k kA)).
have [alone|several] := boolP (A \subset [set j]).
  have rules : dictator (winning (unanimity w d A)) j.
    by move=> C; rewrite won -sub1set; apply/idP/idP; apply: subset_trans; rewrite ?sub1set.
  by rewrite MP ?DB_maximum_power.
have [|i /setD1P[ij iA] /subsetP/(_ i (setU11 _ _))] := rooted_grow _ rA several.
  by rewrite /rooted sub1set accrued_voter ?set11.
move=> pair; have merge : may_merge d i j.
  rewrite /may_merge ij vj /votes; move: pair; rewrite accruedE => /andP[_].
  by case: (d i) => // k /orP[/eqP->|/accrued_in/set2P[]->]; rewrite eqxx ?orbT.
have both : (i \in A) = (j \in A) by rewrite iA jA.
have j_in : j \in A :\ i by rewrite !inE eq_sym ij.
have : is_DB (bloc A w d (weight_of w A) i j).
  rewrite -(weight_bloc merge w both); apply: IH; first by rewrite (cardsD1 i) iA in small.
  split; [by apply/set0Pn; exists j | by rewrite /rooted accrued_bloc // setSD |].
  by move=> k /setD1P[_ kA]; rewrite /bloc_weight; case: ifP; rewrite ?addr_gt0 ?positive.
move/(_ j j_in); rewrite BP // DB_bloc_principle // -/(unanimity w d A).
rewrite (ET _ i j ok iA jA (alike i iA)) (DB_equal_treatment ok iA jA (alike i iA)).
by rewrite -!mulr2n => /eqP; rewrite eqr_muln2r => /eqP.
Qed.

(* Elections that take their weights and delegations from w and d. Any two can be composed. *)
Section Fitting.
Variables (w : T -> R) (d : profile T).

Definition fits V := [/\ valid V, {in agents V, weight_in V =1 w}
  & forall i, choice_in V i = if i \in agents V then d i else None].

Lemma fits_agree V W : fits V -> fits W -> agrees V W.
Proof.
case=> _ wV dV [okW wW dW] i iV iW; split=> [|j]; first by rewrite wV ?wW.
have := dW i; rewrite dV iV iW => <- chosen.
by have [_ ->] := valid_choices okW chosen.
Qed.

(* This serves for Either as well, whose agents, weights and choices are the same. *)
Lemma fits_both V W : fits V -> fits W -> fits (Both V W).
Proof.
move=> fV fW; have [[okV wV dV] [okW wW dW]] := (fV, fW).
split=> [|i|i] /=; first by split=> //; apply: fits_agree.
  by rewrite inE; case: ifP => [/wV|_ /wW].
by rewrite inE dV dW; case: (i \in agents V); case: (d i) => //; rewrite if_same.
Qed.

Lemma fits_unanimity A : sound w d A -> fits (unanimity w d A).
Proof. by move/unanimity_valid. Qed.

Lemma or_zero_DB V i : is_DB V -> or_zero f V i = or_zero DB_in V i.
Proof. by move=> right; rewrite /or_zero; case: ifP => // /right. Qed.

(* Composing V with itself less some dummies gives V twice. *)
Lemma adding_dummies V W : fits V -> fits W -> agents W \subset agents V ->
  winning W =1 winning V -> is_DB W -> is_DB V.
Proof.
move=> fV fW /setUidPl fewer won right i iV; have [_ _ _ _ SP] := axioms.
have [[ok wB dB] [okV wV dV]] := (fits_both fV fW, fV); rewrite /= fewer in wB dB.
have member : i \in agents (Both V W) by rewrite /= fewer.
have := SP V W i ok member; rewrite (@defined _ V) ?(@defined (Either V W) V) //; first last.
- by split=> [|x|x|C] /=; rewrite ?fewer ?won ?andbb ?dB // => xV; rewrite wB ?wV.
- by split=> [|x|x|C] /=; rewrite ?fewer ?won ?orbb ?dB // => xV; rewrite wB ?wV.
rewrite {1}/or_zero iV => /addrI->; rewrite or_zero_DB // or_zero_mean DB_in_mean //.
by apply: eq_mean => C; rewrite /margin !won.
Qed.

Definition covers (s : seq {set T}) V := [/\ fits V,
  {in s, forall A, sound w d A /\ A \subset agents V}
    & forall C, winning V C = has (fun A => A \subset C) s].

Lemma cover_exists N A s : {in A :: s, forall B, sound w d B /\ B \subset N} ->
  exists2 V, covers (A :: s) V & agents V \subset N.
Proof.
elim: s A => [|B s IH] A all; have [good AN] := all A (mem_head _ _);
  have fA := fits_unanimity good.
  exists (unanimity w d A) => //; split=> // [B|C]; first by rewrite inE => /eqP->; split.
  by rewrite unanimity_winning //= orbF.
have [|V [fV members won] VN] := IH B; first by move=> X X_in; apply: all; rewrite inE X_in orbT.
exists (Either (unanimity w d A) V); last by rewrite /= subUset AN.
split=> [|X /predU1P[->|/members[? XV]]|C]; rewrite ?subsetUl ?subsetU ?XV ?orbT //.
  exact: (fits_both fA fV).
by rewrite -[LHS]/(winning (unanimity w d A) C || winning V C) won unanimity_winning.
Qed.

Lemma cover_is_DB s V : covers s V -> is_DB V.
Proof.
have [NP _ _ _ SP] := axioms; have [n] := ubnP (size s); elim: n s V => // n IH s V.
case: s => [_ [[ok _ _] _ lost] i iV|A s small [fV members won]].
  by rewrite NP ?DB_no_power // => C; rewrite !lost.
have [good AV] := members A (mem_head _ _); have fA := fits_unanimity good.
have wonA C := unanimity_winning C good; have rightA := unanimity_is_DB good.
case: s => [|B s] in small members won *.
  by apply: adding_dummies fV fA AV _ rightA => C; rewrite won wonA /= orbF.
have [|W cover WV] := @cover_exists (agents V) B s.
  by move=> X X_in; apply: members; rewrite inE X_in orbT.
move: (B :: s) small won cover => {B members}s small won cover; have [fW inW wonW] := cover.
have both := fits_both fA fW; have [ok _ _] := both.
have right_both : is_DB (Both (unanimity w d A) W).
  apply: (IH [seq A :|: B | B <- s]); rewrite ?size_map //;
    split=> // [_ /mapP[B /inW[] + BW ->]|C].
    case: good => some rA posA [_ rB posB]; split; last exact: setUS.
    by split; rewrite ?setU_eq0 ?(negbTE some) ?rootedU // => x /setUP[/posA|/posB].
  rewrite -[LHS]/(winning (unanimity w d A) C && winning W C) wonA wonW has_map.
  by elim: (s) => [|B r /= <-]; rewrite ?andbF // subUset andb_orr.
apply: (@adding_dummies _ (Either (unanimity w d A) W)) => // [|C|i member].
- by rewrite /= subUset AV.
- by rewrite -[LHS]/(winning (unanimity w d A) C || winning W C) wonA wonW won.
apply: (@addrI _ (f (Both (unanimity w d A) W) i)).
by rewrite SP // right_both // DB_sum_principle // !or_zero_DB //; apply: IH cover.
Qed.
End Fitting.

Lemma lemma_2 V i : valid V -> i \in agents V -> f V i = DB_in V i.
Proof.
move=> ok; pose d := [ffun x => choice_in V x].
have extends x y : choice_in V x = Some y -> d x = Some y by rewrite ffunE.
apply: (@cover_is_DB (weight_in V) d (enum [pred A | rooted d A && winning V A])); split.
- split=> // x; rewrite ffunE; case chosen: (choice_in V x) => [y|]; rewrite ?if_same //.
  by have [->] := valid_choices ok chosen.
- move=> A; rewrite mem_enum => /andP[rA won]; have AV : A \subset agents V.
    apply/subsetP=> x /(subsetP rA); rewrite accruedE ffunE => /andP[_].
    by case chosen: (choice_in V x) => [y|//]; have [] := valid_choices ok chosen.
  split=> //; split=> // [|x /(subsetP AV)]; last exact: valid_weights.
  by apply: contraTneq won => ->; apply: nobody_loses.
move=> C; apply/idP/hasP => [won|[A]].
  exists (accrued d C); rewrite ?accrued_subset // mem_enum inE rooted_accrued.
  exact: winning_accrued extends _ won.
rewrite mem_enum => /andP[_ won] AC; apply: winning_accrued extends _ won => //.
exact: subset_trans (accrued_subset _ _) AC.
Qed.
End Axioms.

Lemma bloc_valid (T : finType) (R : realFieldType) (N : {set T}) (w : T -> R) d q i j :
  valid (Simple N w d q) -> i \in N -> j \in N -> may_merge d i j -> valid (bloc N w d q i j).
Proof.
case=> positive inside majority iN jN merge; have /andP[ij _] := merge.
split=> [x /setD1P[_ xN]|x /setD1P[_ xN] y|]; last by rewrite (weight_bloc merge) // iN jN.
  by rewrite /bloc_weight; case: ifP; rewrite ?addr_gt0 ?positive.
rewrite ffunE !inE; case: ifPn => [_|other dx]; first by case: ifP => // _ [<-]; rewrite eq_sym ij.
by rewrite (inside x) // andbT; apply: contraNneq other => <-; rewrite dx.
Qed.

Lemma theorem_1 (T : finType) (R : realFieldType) (f : election T R -> T -> R) :
  well_defined f /\ five_axioms f <-> forall V i, valid V -> i \in agents V -> f V i = DB_in V i.
Proof.
split=> [[]|right]; first exact: lemma_2.
have [defined [NP MP ET BP SP]] := lemma_1 T R; split; last split.
- move=> V W i okV okW alike iV; rewrite !right //; first exact: defined.
  by case: alike => <-.
- by move=> V i ok iV; rewrite right //; apply: NP.
- by move=> V i ok iV; rewrite right //; apply: MP.
- by move=> V i j ok iV jV; rewrite !right //; apply: ET.
- move=> N w d q i j V ok iN jN merge; rewrite !right //; [exact: BP | exact: bloc_valid |].
  by case/andP: merge; rewrite !inE eq_sym => ->.
move=> V W i ok member; have [okV okW _ _] := ok; rewrite !right // SP // /or_zero.
by congr (_ + _); case: ifP => // ?; rewrite right.
Qed.

(* Two agents who delegate to each other are dummies, but their bloc would be a dictator. *)
Lemma voting_bloc_of_a_cycle (R : realFieldType) :
  let d := [ffun x => Some (~~ x)] in let w := fun _ : bool => 1 : R in
  let V := Simple setT w d 2%:R in
  let voting := Simple [set~ false] (bloc_weight w false true) (change d true true) 2%:R in
  [/\ valid V, may_merge d false true, forall i, DB_in V i = 0 & DB_in voting true = 1].
Proof.
move=> d w V voting; split=> [||i|].
- split=> [x _|x _ y _|]; rewrite ?ltr01 ?inE // /weight_of sumr_const cardsT card_bool lexx andbT.
  by rewrite divff ?two_neq0 ?ltr1n.
- by rewrite /may_merge ffunE.
- rewrite DB_in_simple; apply: evident_dummy_has_no_power => [x|]; first exact: ler01.
  rewrite /evident_dummy /guru; case: pickP => // g /andP[].
  by rewrite /votes ffunE; case: g.
have good : sound (bloc_weight w false true) (change d true true) [set~ false].
  split=> [||[] _]; rewrite /bloc_weight ?addr_gt0 ?ltr01 //.
    by apply/set0Pn; exists true; rewrite !inE.
  by apply/subsetP=> -[]; rewrite !in_setC1 // accrued_voter ?votes_change ?inE.
have alone : [set~ false] = [set true] by apply/setP=> -[]; rewrite !inE.
have -> : voting = unanimity (bloc_weight w false true) (change d true true) [set~ false].
  by rewrite /voting /unanimity alone /weight_of big_set1.
apply: DB_maximum_power (unanimity_valid good) _ _ => [|C]; first by rewrite !inE.
by rewrite unanimity_winning // alone sub1set.
Qed.
