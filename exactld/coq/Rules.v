(* What the solver prunes by, and why each rule of a certificate is sound. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From ExactLD Require Import Definitions Accrual Chance Facts Reduction.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Elections.
Variables (T : finType) (R : realFieldType) (w : T -> R).
Hypothesis w_ge0 : forall i, 0 <= w i.
Implicit Types (d : profile T) (A B C P : {set T}) (i j k : T) (q : R).

(* Grow A towards B, each agent after its delegate, and stop just short of the quota. *)
Lemma just_short d q A B : rooted d A -> rooted d B -> A \subset B ->
  weight_of w A < q -> q <= weight_of w B ->
  exists P x, [/\ A \subset P, x |: P \subset B, rooted d (x |: P), x \notin P
                & weight_of w P < q <= w x + weight_of w P].
Proof.
move=> + rB + + enough; have [n] := ubnP #|~: A|; elim: n A => // n IH A small rA AB short.
have [|x /setDP[xB xA] rx] := rooted_grow rA rB.
  by apply: contraTN short => /(weight_mono w_ge0)/(le_trans enough); rewrite leNgt.
have inside : x |: A \subset B by rewrite subUset sub1set xB.
have [reached|] := leP q (w x + weight_of w A); first by exists A, x; rewrite short.
rewrite -weight_add // => /IH[] // => [|P [y [AP *]]].
  by apply: leq_trans (small : #|~: A| <= n)%N; rewrite proper_card // properC properUr ?sub1set.
by exists P, y; split=> //; apply: subset_trans AP; apply: subsetUr.
Qed.

Lemma voting_keeps_gurus d i C : accrued d C \subset accrued (change d i i) C.
Proof.
apply/subsetP; apply: accrued_ind => [x xC vx|x y xC _ dx _].
  by rewrite accrued_voter // /votes changeE; case: (x =P i) => [->|].
have [xi _|xi] := eqVneq x i; first by rewrite xi accrued_voter ?votes_change // -xi.
by apply: accrued_step; rewrite // changeE (negbTE xi).
Qed.

(* Fill up i's tree until it wins. The last one in weighs no more than the tree. *)
Lemma heavy_tree d q i : 0 < q -> live w q d -> votes d i ->
  (forall x, w x <= weight_of w (subtree d i)) -> 0 < DB w q d i.
Proof.
move=> q_gt0 alive vi heavy; set tree := subtree d i in heavy.
have in_tree : i \in tree by rewrite inE leads_refl inE.
have swing P : rooted d P -> tree \subset P -> q <= weight_of w P ->
    weight_of w P < weight_of w tree + q -> 0 < DB w q d i.
  move=> rP inside won close; apply: (@DB_swing _ _ _ _ w_ge0 _ _ P).
    by rewrite add_member ?(subsetP inside) // /wins rootedE.
  rewrite -ltNge; apply: le_lt_trans (_ : weight_of w (P :\: tree) < q).
    apply/weight_mono/subsetP=> // x xA; have /setD1P[_ xP] := accrued_in xA.
    by rewrite !inE xP andbT; apply/negP=> /accrued_above/(_ xA)[/leads_end]; rewrite setD11.
  by move: close; rewrite [X in X < _](big_setID tree) (setIidPr inside) ltr_add2l.
have whole : rooted d tree.
  apply/subsetP=> x; rewrite [x \in tree]inE; move: x.
  apply: leads_ind => [_|x y _ _ dx yi]; first by rewrite accrued_voter.
  by apply: accrued_step (dx); rewrite inE (leads_trans (leads1 dx)).
have [/swing|short] := leP q (weight_of w tree); first by apply; rewrite ?ltr_addl.
have [|P [x [inside _ rP xP /andP[lost won]]]] :=
  just_short whole (rooted_accrued d setT) _ short alive.
  exact/(subset_trans whole)/accrued_mono/subsetT.
by apply: (swing _ rP); rewrite ?weight_add ?ler_lt_add // subsetU // inside orbT.
Qed.

Lemma heaviest_voter d q i : 0 < q -> live w q d -> (forall x, w x <= w i) -> votes d i ->
  0 < DB w q d i.
Proof.
move=> q_gt0 alive heaviest vi; apply: heavy_tree => // x; apply: le_trans (heaviest x) _.
by rewrite /weight_of (bigD1 i) /= ?ler_addl ?sumr_ge0 // inE leads_refl inE.
Qed.

Lemma voting_keeps_subtree d i : subtree d i \subset subtree (change d i i) i.
Proof.
apply/subsetP=> x; rewrite !inE; move: x; apply: leads_ind => [|x y _ _ dx _].
  by rewrite leads_refl.
have [-> _|/negbTE xi] := eqVneq x i; first by rewrite leads_refl inE.
by apply: leads_step; rewrite ?inE // changeE xi.
Qed.

Lemma lemma_B d q i : 0 < q -> live w q d -> (forall x, w x <= w i) -> 0 < DB w q (change d i i) i.
Proof.
move=> q_gt0 alive heaviest; apply: heaviest_voter (votes_change d i) => //.
exact: (wins_more w_ge0 (voting_keeps_gurus _ _ _)).
Qed.

Lemma enough d q A : q <= weight_of w A -> {in A, forall i, guru d i != None} -> live w q d.
Proof.
by move=> /le_trans won all; apply/won/weight_mono/subsetP => // i /all; rewrite has_guru.
Qed.

Lemma needed d q A : weight_of w (~: A) < q -> {in A, forall i, guru d i = None} -> ~~ live w q d.
Proof.
move=> lost none; rewrite -ltNge; apply: le_lt_trans lost; apply/weight_mono/subsetP => // i.
by rewrite -has_guru inE; apply: contra => /none->.
Qed.

(* Equal weights. The new swing is j's chain, filled up from outside i's subtree. *)
Lemma skipping_gains d q k i j : (forall x y, w x = w y) -> (forall x, x \in accrued d setT) ->
  d k = Some i -> d i = Some j -> j != i -> 0 < DB w q d k ->
  q <= w i + weight_of w (~: subtree d i) -> DB w q d k < DB w q (change d k j) k.
Proof.
move=> equal counted dk di ji powerful room.
have not_back x : leads d setT j x -> x \notin subtree d i.
  move=> jx; rewrite inE; apply: contra ji => /(leads_trans jx) back.
  by rewrite (leads_antisym (counted j) back (leads1 di)).
have ki : k \in subtree d i by rewrite inE leads1.
have ii : i \in subtree d i by rewrite inE leads_refl inE.
pose A := [set x | leads d setT j x]; pose B := ~: subtree d i.
have jA : j \in A by rewrite inE leads_refl inE.
have AB : A \subset B by apply/subsetP=> x; rewrite in_setC inE; apply: not_back.
have out P x : P \subset B -> x \in subtree d i -> x \notin P.
  by move=> /subsetP PB; apply: contraL => /PB; rewrite in_setC.
have [rA rB] : rooted d A /\ rooted d B.
  split; apply: rooted_part => [|x y]; try exact/subsetP.
    by rewrite !inE => jx /leads1; apply: leads_trans.
  by rewrite !inE => + /leads1 xy; apply/contra/leads_trans.
have short : weight_of w A < q - w i.
  rewrite ltr_subr_addl -weight_add ?out // ltNge; apply: contraTN powerful => far.
  rewrite evident_dummy_has_no_power ?ltxx //; apply/or3P/Or33/(le_trans far)/weight_mono => //.
  apply/subsetP=> x; rewrite !inE => /predU1P[->|jx].
    by rewrite leads1 // andbT; apply: contra_neq ji => ik; move: di; rewrite {1}ik dk => -[].
  rewrite (leads_trans (leads1 dk) (leads_trans (leads1 di) jx)) andbT.
  by apply: contraNneq (not_back _ jx) => ->.
have [|P0 [x [AP PB rP xP /andP[]]]] := just_short rA rB AB short; first by rewrite ler_subl_addl.
rewrite ltr_subr_addl ler_subl_addl {1}(equal i x) -weight_add //.
have jP : j \in x |: P0 by rewrite setU1r // (subsetP AP).
move: (x |: P0) PB rP jP => P PB rP jP lost won; have kP := out P k PB ki.
have kj : j \in above d k.
  by rewrite inE (leads_trans (leads1 dk) (leads1 di)) andbT; apply: contraNneq kP => <-.
rewrite !DB_mean; apply: (@ltr_mean _ _ _ _ P) => [C|]; first exact: skipping_keeps_swings.
rewrite /margin /wins (accrued_absent _ _ (negbT (setD11 k P))) ltr_add2r.
rewrite -(@accrued_drop _ d _ k); last first.
  apply/negP=> /accrued_next/(_ dk)/accrued_in/setU1P[ik|]; last exact/negP/out.
  by move: di ji; rewrite {1}ik dk => -[->]; rewrite eqxx.
rewrite setU1K // rootedE // leNgt lost rootedE ?weight_add ?(equal k i) ?won ?ltr01 //.
by apply: (@rooted_add _ _ _ _ j); rewrite ?changeE ?eqxx ?setU1r // /rooted accrued_absent.
Qed.
End Elections.

Lemma rule_define (T : finType) (d : profile T) i j : d i = Some j ->
  [/\ forall k, leads d setT i k = (i == k) || leads d setT j k,
      guru d i = (if j == i then Some i else guru d j)
    & j != i -> leads d setT j i -> guru d i = None].
Proof.
move=> di; split=> [k||ji back].
- have [<-|ik] /= := eqVneq i k; first by rewrite leads_refl inE.
  by apply/idP/idP => [/leads_next|/(leads_trans (leads1 di))]; first apply.
- by case: eqP di => [-> /eqP/guru_voter|_ /guru_next].
apply/eqP; apply: contraR ji; rewrite has_guru => iA.
by rewrite (leads_antisym iA (leads1 di) back).
Qed.

Section Games.
Variables (T : finType) (R : realFieldType) (G : game T R).
Hypothesis fine : well_formed G.
Implicit Types (d sample : profile T) (C : {set T}) (i j k : T).
Notation a := (alpha_num G).
Notation live := (live (weight G) (quota G)).
Notation wins := (wins (weight G) (quota G)).

Let w_ge0 i : 0 <= weight G i. Proof. by case: fine. Qed.
Let q_gt0 : 0 < quota G. Proof. by case: fine. Qed.
Let accurate i : 0 < accuracy G i. Proof. by case: fine. Qed.

Lemma power_ge0 d i : 0 <= power G d i.
Proof. exact: DB_ge0. Qed.

Lemma utility_ge0 d i : 0 <= utility G d i.
Proof.
by rewrite /utility; case: guru => // g; rewrite mulr_ge0 ?exprn_ge0 ?power_ge0 ?ltW.
Qed.

Lemma utility_voting d i :
  utility G (change d i i) i = power G (change d i i) i ^+ a * accuracy G i ^+ alpha_den G.
Proof. by rewrite /utility guru_voter ?votes_change. Qed.

Lemma utility_at_most d i p top : power G d i <= p -> 0 <= top ->
  (forall g, guru d i = Some g -> accuracy G g <= top) ->
  utility G d i <= p ^+ a * top ^+ alpha_den G.
Proof.
move=> less top_ge0; have p_ge0 := le_trans (power_ge0 d i) less.
rewrite /utility; case: guru => [g /(_ g erefl) worse|_]; last by rewrite mulr_ge0 ?exprn_ge0.
by rewrite ler_pmul ?exprn_ge0 ?ler_expn2r ?nnegrE ?power_ge0 // ltW.
Qed.

Lemma utility_monotone d d' i g g' : guru d i = Some g -> guru d' i = Some g' ->
  accuracy G g <= accuracy G g' -> power G d i <= power G d' i ->
  utility G d i <= utility G d' i /\
  ((0 < a)%N -> power G d i < power G d' i -> utility G d i < utility G d' i).
Proof.
move=> gi gi' better more; split=> [|a_gt0 strictly]; rewrite [utility G d' i]/utility gi'.
  by apply: (utility_at_most more (ltW (accurate g'))); rewrite gi => _ [<-].
apply: le_lt_trans (utility_at_most (lexx _) (ltW (accurate g')) _) _.
  by rewrite gi => _ [<-].
by rewrite ltr_pmul2r ?exprn_gt0 // ltr_pexpn2r ?nnegrE ?power_ge0.
Qed.

Lemma may_vote i : may_choose G i i.
Proof. by rewrite /may_choose eqxx. Qed.

Lemma lemma_C d i : equilibrium G d -> 0 < power G (change d i i) i \/ a = 0%N ->
  exists2 g, guru d i = Some g & accuracy G i <= accuracy G g.
Proof.
case=> _ /(_ i i (may_vote i)); rewrite utility_voting => content powerful.
have positive : 0 < power G (change d i i) i ^+ a.
  by case: powerful => [/exprn_gt0 //|->]; apply: ltr01.
case gi: (guru d i) => [g|]; last first.
  by move: content; rewrite /utility gi leNgt mulr_gt0 // exprn_gt0.
exists g => //; have [_ _ _ b_gt0] := fine.
rewrite -(ler_pexpn2r b_gt0) ?nnegrE ?(ltW (accurate _)) // -(ler_pmul2l positive).
apply: le_trans content (utility_at_most (fact_1 _ w_ge0 d i) (ltW (accurate g)) _).
by rewrite gi => _ [<-].
Qed.

Lemma rule_guru d i :
  equilibrium G d -> a = 0%N \/ live d /\ (forall x, weight G x <= weight G i) ->
  exists2 g, guru d i = Some g & accuracy G i <= accuracy G g.
Proof.
by move=> stable why; apply: lemma_C => //; case: why => [|[*]]; [right | left; apply: lemma_B].
Qed.

Lemma stranded_agents_are_light d i : equilibrium G d -> live d -> guru d i = None ->
  exists x, weight_of (weight G) (subtree d i) < weight G x.
Proof.
move=> stable alive none; apply/existsP; apply: contra_eqT none => /existsPn heavy.
suff /or_introl/(lemma_C stable)[g ->] : 0 < power G (change d i i) i by [].
apply: (heavy_tree w_ge0 q_gt0 _ (votes_change d i)) => [|x].
  exact: (wins_more w_ge0 (voting_keeps_gurus _ _ _)).
by apply: le_trans (weight_mono w_ge0 (voting_keeps_subtree d i)); rewrite leNgt.
Qed.

Lemma rule_swing d sample i C : equilibrium G d -> {in C, d =1 sample} ->
  wins (change sample i i) (i |: C) -> ~~ wins (change sample i i) (C :\ i) ->
  exists2 g, guru d i = Some g & accuracy G i <= accuracy G g.
Proof.
move=> stable shown won lost; apply: lemma_C => //; left.
have alike (D : {set T}) : D \subset i |: C ->
    accrued (change d i i) D = accrued (change sample i i) D.
  move=> /subsetP inside; apply: accrued_local => x /inside; rewrite !changeE !inE.
  by case: eqP => // _ /shown.
apply: (@DB_swing _ _ _ _ w_ge0 _ _ C); rewrite /Definitions.wins alike //.
by rewrite subsetU // subD1set orbT.
Qed.

Lemma rule_reply d sample i : equilibrium G d -> (forall x, x != i -> d x = sample x) ->
  exists2 j, d i = Some j & forall k, may_choose G i k ->
    utility G (change sample i k) i <= utility G (change sample i j) i.
Proof.
case=> legal content others; have [j di _] := legal i; exists j; first exact: di.
move=> k allowed; have := content i k allowed.
have alike x : change sample i x = change d i x.
  by apply/ffunP=> y; rewrite !changeE; case: ifPn => // /others.
by rewrite !alike (change_same di).
Qed.

Lemma rule_willing d i top : equilibrium G d -> (forall g, accuracy G g <= top) ->
  utility G (change d i i) i <= power G d i ^+ a * top ^+ alpha_den G.
Proof.
case=> _ /(_ i i (may_vote i))/le_trans content highest.
by apply/content/utility_at_most => //; apply/ltW/(lt_le_trans (accurate i)).
Qed.

Hypothesis equal : forall x y, weight G x = weight G y.

Lemma voter_has_power d i : live (change d i i) -> 0 < power G (change d i i) i.
Proof. by move=> alive; apply: heaviest_voter (votes_change d i) => // x; rewrite (equal x i). Qed.

Lemma rule_rescue d i : equilibrium G d -> guru d i = None -> ~~ live (change d i i).
Proof.
move=> stable none; apply/negP=> /voter_has_power powerful.
by have [g] := lemma_C stable (or_introl powerful); rewrite none.
Qed.

Lemma all_have_gurus d i : equilibrium G d -> live d ->
  exists2 g, guru d i = Some g & accuracy G i <= accuracy G g.
Proof.
by move=> stable alive; apply: rule_guru => //; right; split=> // x; rewrite (equal x i).
Qed.

Lemma utility_powerless d i : (0 < a)%N -> power G d i = 0 -> utility G d i = 0.
Proof. by rewrite /utility => /gtn_eqF a0 ->; case: guru => // g; rewrite expr0n a0 mul0r. Qed.

Lemma gains_by_voting d i : (0 < a)%N -> power G d i = 0 -> live (change d i i) ->
  ~ equilibrium G d.
Proof.
move=> a_gt0 powerless /voter_has_power powerful [_ /(_ i i (may_vote i))].
by rewrite utility_voting utility_powerless // leNgt mulr_gt0 ?exprn_gt0.
Qed.

Lemma all_have_power d i : (0 < a)%N -> equilibrium G d -> live d -> 0 < power G d i.
Proof.
move=> a_gt0 stable alive; rewrite lt_def power_ge0 andbT.
apply/eqP=> /(gains_by_voting a_gt0); apply=> //.
exact: (wins_more w_ge0 (voting_keeps_gurus _ _ _)).
Qed.

Lemma rule_shortcut d k i j : (0 < a)%N -> equilibrium G d -> live d ->
  d k = Some i -> d i = Some j -> j != i -> may_choose G k j ->
  weight G i + weight_of (weight G) (~: subtree d i) < quota G.
Proof.
move=> a_gt0 stable alive dk di ji allowed; rewrite ltNge; apply/negP=> room.
have counted x : x \in accrued d setT.
  by rewrite -has_guru; have [g ->] := all_have_gurus x stable alive.
have powerful := all_have_power k a_gt0 stable alive.
have gain := skipping_gains w_ge0 equal counted dk di ji powerful room.
have [g gk _] := all_have_gurus k stable alive.
have still : guru (change d k j) k = Some g.
  rewrite (@guru_next _ _ k j) ?changeE ?eqxx //.
  have not_back : ~~ leads d setT j k.
    apply: contra ji => /leads_trans/(_ (leads1 dk)) back.
    by rewrite (leads_antisym (counted j) back (leads1 di)).
  have /guruP/andP[vg jg] : guru d j = Some g by rewrite -(guru_next di) -(guru_next dk).
  have kept x : ~~ leads d setT x k -> change d k j x = d x.
    by rewrite changeE; case: eqP => // ->; rewrite leads_refl inE.
  move: {1 2 4}j jg not_back; apply: leads_ind => [_ /kept dg|x y _ _ dx _ IH xk].
    by rewrite guru_voter // /votes dg.
  by rewrite (@guru_next _ _ x y) ?kept // IH //; apply: contra xk; apply/leads_trans/leads1.
have [_ /(_ k j allowed)] := stable; rewrite /utility still gk ler_pmul2r ?exprn_gt0 //.
by rewrite ler_pexpn2r ?nnegrE ?power_ge0 // leNgt gain.
Qed.

Lemma dead_equilibria d : (0 < a)%N -> (forall i, exists2 j, d i = Some j & may_choose G i j) ->
  ~~ live d -> equilibrium G d <-> forall i, ~~ live (change d i i).
Proof.
move=> a_gt0 legal dead; split=> [stable i|stay].
  by apply/negP=> /(gains_by_voting a_gt0 (DB_dead w_ge0 i dead)).
split=> // i j _; rewrite utility_powerless ?utility_ge0 //; apply: DB_dead => //.
apply: contra (stay i); rewrite -(change_twice d i j i).
exact: (wins_more w_ge0 (voting_keeps_gurus _ _ _)).
Qed.
End Games.

Lemma renaming_keeps_moves (T : finType) (R : realFieldType) (w : T -> R) q (h : T -> T)
    (d sample : profile T) i j :
  injective h -> (forall x, w (h x) = w x) -> (forall x, d (h x) = omap h (sample x)) ->
  DB w q (change d (h i) (h j)) (h i) = DB w q (change sample i j) i /\
  guru (change d (h i) (h j)) (h i) = omap h (guru (change sample i j) i).
Proof.
move=> inj_h weights renamed.
have moved x : change d (h i) (h j) (h x) = omap h (change sample i j x).
  by rewrite !changeE inj_eq //; case: eqP.
have [-> ->] := renaming w q i (injF_bij inj_h) moved; split; last by [].
by apply: eq_DB => A; congr (_ <= _); apply: eq_bigr => x _ /=.
Qed.

Lemma rule_shape (T : finType) (R : realFieldType) (G : game T R) (h : T -> T)
    (d sample : profile T) i j guru_now guru_after :
  equilibrium G d -> injective h -> (forall x, weight G (h x) = weight G x) ->
  (forall x, d (h x) = omap h (sample x)) -> may_choose G (h i) (h j) ->
  guru sample i = Some guru_now -> guru (change sample i j) i = Some guru_after ->
  power G (change sample i j) i ^+ alpha_num G * accuracy G (h guru_after) ^+ alpha_den G <=
  power G sample i ^+ alpha_num G * accuracy G (h guru_now) ^+ alpha_den G.
Proof.
move=> [_ content] inj_h weights renamed /content + now after; rewrite /utility /power.
have [-> ->] := renaming_keeps_moves (quota G) i j inj_h weights renamed.
have [-> ->] := renaming (weight G) (quota G) i (injF_bij inj_h) renamed.
rewrite now after /= (@eq_DB _ _ sample (weight G \o h) (quota G) (weight G) (quota G)) // => A.
by congr (_ <= _); apply: eq_bigr => x _ /=.
Qed.
