(* The dynamic program is right. Let gain i C be the weight that reaches i inside C. Up to a
   power of 2, `up i` is the mean of X^(gain i), and `down i` is the mean of X^(what C accrues
   without i) where all above i are present. Disjoint subtrees are independent, so their means
   multiply. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From ExactLD Require Import Definitions Accrual Chance Facts.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Trees.
Variables (T : finType) (d : profile T).
Implicit Types (C D : {set T}) (i j k x : T) (w : T -> nat).
Notation counted := (accrued d setT).

Definition gain w i C := (\sum_(x | leads d C x i) w x)%N.
Definition received w C := (\sum_(x in accrued d C) w x)%N.

Lemma delegatorP i j : reflect (j != i /\ d j = Some i) (j \in delegators d i).
Proof. by rewrite inE; apply: (iffP andP) => -[-> /eqP]. Qed.

Lemma delegator_counted i j : i \in counted -> j \in delegators d i -> j \in counted.
Proof. by move=> iA /delegatorP[_ dj]; apply: accrued_step dj iA; rewrite inE. Qed.

Lemma not_below i j C : i \in counted -> j \in delegators d i -> ~~ leads d C i j.
Proof.
move=> iA /delegatorP[ji dj]; apply: contra ji => /leadsT ij.
by rewrite (leads_antisym iA ij (leads1 dj)).
Qed.

Lemma siblings_apart i j k x : i \in counted -> j \in delegators d i -> k \in delegators d i ->
  leads d setT x j -> leads d setT x k -> j = k.
Proof.
move=> iA ji ki xj xk; wlog jk : j k ji ki {xj xk} / leads d setT j k.
  by move=> either; case/orP: (leads_total xj xk) => /either->.
have /delegatorP[_ dj] := ji; apply/eqP; apply: contraR (not_below setT iA ki).
exact: leads_next.
Qed.

Lemma gurus_apart i j x : votes d i -> votes d j -> leads d setT x i -> leads d setT x j -> i = j.
Proof.
by move=> vi vj xi xj; case/orP: (leads_total xi xj) => [/(leads_voter vi)|/(leads_voter vj)].
Qed.

Lemma sum_gains w (P : pred T) C :
  (forall i j x, P i -> P j -> leads d setT x i -> leads d setT x j -> i = j) ->
  (\sum_(i | P i) gain w i C = \sum_(x | [exists i, P i && leads d C x i]) w x)%N.
Proof.
move=> apart; rewrite (exchange_big_dep predT) //= [RHS]big_mkcond; apply: eq_bigr => x _.
case: existsP => [[i /andP[Pi xi]]|none]; last first.
  by rewrite big_pred0 // => i; apply/negP=> xi; apply: none; exists i.
rewrite (big_pred1 i) // => j; apply/andP/eqP => [[Pj xj]|-> //].
exact: apart (leadsT xj) (leadsT xi).
Qed.

Lemma received_gains w C : received w C = (\sum_(i | votes d i) gain w i C)%N.
Proof. by rewrite sum_gains; [apply: eq_bigl => x; rewrite inE | apply: gurus_apart]. Qed.

Lemma gain_absent w i C : i \notin C -> gain w i C = 0%N.
Proof. by move=> /negbTE iC; rewrite /gain big_pred0 // => x; rewrite /leads iC. Qed.

Lemma gain_present w i C : i \in counted -> i \in C ->
  gain w i C = (w i + \sum_(j in delegators d i) gain w j C)%N.
Proof.
move=> iA iC; rewrite sum_gains; last by move=> j k x; apply: siblings_apart.
rewrite /gain (bigD1 i) ?leads_refl //=; congr addn; apply: eq_bigl => x.
apply/andP/exists_inP => [[]|[j ji xj]].
  move: x; apply: leads_ind => [|x y xC _ dx _ IH xi]; first by rewrite eqxx.
  have [yi|/IH[j ji yj]] := eqVneq y i; last by exists j; rewrite // (leads_step xC dx).
  by exists x; rewrite ?leads_refl // inE xi dx yi /=.
have /delegatorP[_ dj] := ji; split; last by apply: contraTneq xj => ->; apply: not_below.
by apply: leads_trans (xj) (leads_step (leads_end xj) dj _); rewrite leads_refl.
Qed.

Lemma gain_local w i : depends_on (subtree d i) (gain w i).
Proof.
have half C D x : {in subtree d i, C =i D} -> leads d C x i -> leads d D x i.
  move=> CD; move: x; apply: leads_ind => [iC|x y xC _ dx yi].
    by rewrite leads_refl -CD // inE leads_refl inE.
  by apply: leads_step (dx); rewrite -CD // inE (leads_trans (leads1 dx) (leadsT yi)).
by move=> C D CD; apply: eq_bigl => x; apply/idP/idP; apply: half => // y /CD.
Qed.

Lemma size_gain i : #|subtree d i| = gain (fun=> 1%N) i setT.
Proof. by rewrite /gain sum1dep_card. Qed.

Lemma size_subtree i : i \in counted ->
  #|subtree d i| = (\sum_(j in delegators d i) #|subtree d j|).+1.
Proof.
by move=> iA; rewrite size_gain gain_present ?in_setT //; under eq_bigr do rewrite -size_gain.
Qed.

Lemma size_forest : #|T| = (#|guruless d| + \sum_(i | votes d i) #|subtree d i|)%N.
Proof.
under eq_bigr do rewrite size_gain; rewrite -received_gains /received sum1_card.
rewrite -(cardsC (guruless d)); congr addn; apply: eq_card => i.
by rewrite -has_guru !inE.
Qed.

(* Whether i is accrued once it joins. *)
Definition open i C := i \in accrued d (i |: C).

Lemma outside_local i C D : {in ~: subtree d i, C =i D} -> accrued d (C :\ i) = accrued d (D :\ i).
Proof.
have half (A B : {set T}) : {in ~: subtree d i, A =i B} ->
    accrued d (A :\ i) \subset accrued d (B :\ i).
  move=> AB; apply: accrued_transfer => x xA; split=> //.
  have /setD1P[xi x_in] := accrued_in xA; rewrite !inE xi -AB // !inE.
  by apply/negP=> /accrued_above/(_ xA)[/leads_end]; rewrite setD11.
by move=> CD; apply/eqP; rewrite eqEsubset !half // => x /CD.
Qed.

Lemma open_delegator i j C : j \in delegators d i -> open j C = (i \in accrued d (C :\ j)).
Proof.
case/delegatorP=> ji dj; rewrite /open -(drop_add C); apply/idP/idP => [jA|].
  by apply: accrued_without jA _; rewrite inE eq_sym ji leads1.
by move/(subsetP (accrued_mono d (subD1set _ _))); apply: accrued_step; rewrite ?setU11.
Qed.

Lemma open_voter i C : votes d i -> open i C.
Proof. by move=> vi; rewrite /open accrued_voter ?setU11. Qed.

Lemma open_local i : depends_on (~: subtree d i) (open i).
Proof.
move=> C D CD; case di: (d i) => [j|]; last by rewrite /open !accruedE di !andbF.
have [ij|ij] := eqVneq i j; first by rewrite !open_voter // /votes di ij.
by rewrite !(@open_delegator j) ?(outside_local CD) //; apply/delegatorP.
Qed.

Lemma received_split w i C : received w C = (received w (C :\ i) + open i C * gain w i C)%N.
Proof.
have [iC|iC] := boolP (i \in C); last by rewrite gain_absent // muln0 addn0 drop_stranger.
rewrite /open add_member //; have [iA|iA] := boolP (i \in accrued d C); last first.
  by rewrite /received accrued_drop // addn0.
rewrite mul1n addnC /received (bigID (mem (subtree d i))) /=; congr addn; apply: eq_bigl => x.
  rewrite [x \in subtree _ _]inE; apply/andP/idP => [[xA /accrued_above/(_ xA)[]] //|xi].
  by rewrite (accrued_leads xi) ?(leadsT xi).
apply/andP/idP => [[]|xA]; first exact: accrued_outside.
rewrite (subsetP (accrued_mono d (subD1set C i))) // inE; split=> //.
by apply/negP=> /accrued_above/(_ xA)[/leads_end]; rewrite setD11.
Qed.

Lemma gains_without w (P : pred T) i C :
  (forall j k x, P j -> P k -> leads d setT x j -> leads d setT x k -> j = k) -> P i ->
  (\sum_(j | P j) gain w j (C :\ i) = \sum_(j | P j && (j != i)) gain w j C)%N.
Proof.
move=> apart Pi; rewrite (bigD1 i) //= gain_absent ?setD11 //; apply: eq_bigr => j /andP[Pj ji].
apply: gain_local => x; rewrite !inE; case: eqP => // -> ij.
by rewrite (apart j i i) ?eqxx ?leads_refl ?inE in ji.
Qed.
End Trees.

Section Counting.
Variables (T : finType) (R : realFieldType) (w : T -> nat) (d : profile T).
Implicit Types (C : {set T}) (i j : T).
Notation counted := (accrued d setT).
Notation size_of i := #|subtree d i|.

Lemma two_unit_poly : (2%:R : {poly R}) \is a GRing.unit.
Proof. by rewrite -polyC1 -polyCMn rmorph_unit ?two_unit. Qed.
Let unit := two_unit_poly.

Definition inner i : {poly R} := mean (fun C => 'X ^+ gain d w i C).
Definition outside i C : {poly R} := (open d i C)%:R * 'X ^+ received d w (C :\ i).
Definition outer i := mean (outside i).

Lemma outside_depends i : depends_on (~: subtree d i) (outside i).
Proof. by move=> C D CD; rewrite /outside /received (open_local CD) (outside_local CD). Qed.

Lemma inner_product (P : pred T) :
  (forall i j x, P i -> P j -> leads d setT x i -> leads d setT x j -> i = j) ->
  mean (fun C => 'X ^+ (\sum_(i | P i) gain d w i C)) = \prod_(i | P i) inner i.
Proof.
move=> apart; under eq_mean do rewrite -prodrXr.
apply: (@independent_family _ unit _ _ _ (subtree d)) => [i _ C D CD|i j x].
  by rewrite (gain_local w CD).
by rewrite !inE; apply: apart.
Qed.

(* Agent i, with some of its delegators' trees. *)
Definition branch i (P : pred T) C : {poly R} :=
  (i \in C)%:R * 'X ^+ (w i + \sum_(j | P j) gain d w j C).

Lemma mean_branch i (P : pred T) : i \in counted -> (forall j, P j -> j \in delegators d i) ->
  mean (branch i P) * 2%:R = 'X ^+ w i * \prod_(j | P j) inner j.
Proof.
move=> iA below; rewrite (mean_split i) -meanD -inner_product -?meanZ; last first.
  by move=> j k x /below ji /below; apply: siblings_apart.
apply: eq_mean => C; rewrite /branch setU11 setD11 mul0r addr0 mul1r exprD.
congr (_ * _ ^+ _); apply: eq_bigr => j /below ji; apply: gain_local => x; rewrite !inE.
by case: eqP => // ->; rewrite (negbTE (not_below _ iA ji)).
Qed.

Lemma inner_step i : i \in counted ->
  inner i * 2%:R = 1 + 'X ^+ w i * \prod_(j in delegators d i) inner j.
Proof.
move=> iA; rewrite -(mean_branch iA) // !(mean_split i) -[1](mean_const unit T) -!meanD.
apply: eq_mean => C; rewrite /branch setU11 setD11 gain_present ?setU11 //.
by rewrite [gain d w i _]gain_absent ?setD11 // mul0r addr0 mul1r addrC.
Qed.

Lemma outer_voter i : votes d i -> outer i = \prod_(j | votes d j && (j != i)) inner j.
Proof.
move=> vi; rewrite -inner_product; last by move=> j k x /andP[vj _] /andP[vk _]; apply: gurus_apart.
apply: eq_mean => C; rewrite /outside open_voter // mul1r received_gains gains_without //.
exact: gurus_apart.
Qed.

Lemma outer_step i j : i \in counted -> j \in delegators d i ->
  outer j * 2%:R = outer i * 'X ^+ w i * \prod_(k in delegators d i :\ j) inner k.
Proof.
move=> iA ji; have /delegatorP[j_ne dj] := ji.
have inside x k : k \in delegators d i -> x \in subtree d k -> x \in subtree d i.
  by case/delegatorP=> _ dk; rewrite !inE => /leads_trans; apply; apply: leads1.
rewrite -mulrA -(mean_branch iA); last by move=> k /setD1P[].
rewrite mulrA [outer i * _]mulrC -(independent unit _ (@outside_depends i)); last first.
  move=> C D CD; rewrite /branch CD; last by rewrite inE leads_refl inE.
  congr (_ * _ ^+ (_ + _)); apply: eq_bigr => k /setD1P[_ ki].
  by apply: gain_local => x /(inside _ _ ki)/CD.
congr (_ * _); apply: eq_mean => C; rewrite /outside /branch (open_delegator _ ji).
have [iC|iC] := boolP (i \in C); last first.
  by rewrite accruedE in_setD1 (negbTE iC) andbF !mul0r.
have iCj : i \in C :\ j by rewrite !inE eq_sym j_ne.
have same : {in ~: subtree d i, C :\ j =i C}.
  by move=> x; rewrite !inE; case: eqP => // ->; rewrite leads1.
rewrite -{1}(add_member iCj) -/(open d i _) (received_split d w i) (open_local same).
rewrite /received (outside_local same); case: open; rewrite ?mul0r ?mulr0 //.
rewrite !mul1r mul1n -exprD addnC gain_present // gains_without //; last first.
  by move=> k l x; apply: siblings_apart.
by congr (_ ^+ (_ + _ + _)); apply: eq_bigl => k; rewrite in_setD1 andbC.
Qed.

Definition the_up i := 2%:R ^+ size_of i * inner i.
Definition the_down i := 2%:R ^+ #|T| * outer i / 2%:R ^+ size_of i.

Lemma product_up (P : pred T) :
  \prod_(j | P j) the_up j = 2%:R ^+ (\sum_(j | P j) size_of j) * \prod_(j | P j) inner j.
Proof. by rewrite big_split /= prodrXr. Qed.

Lemma the_upward : upward w d the_up.
Proof.
move=> i; rewrite has_guru => iA; rewrite product_up /the_up (size_subtree iA) /= exprSr.
by rewrite -mulrA [_ * inner i]mulrC inner_step // mulrDr mulr1 mulrCA.
Qed.

Lemma the_downward : downward w d the_up the_down.
Proof.
split=> [i vi|i j]; rewrite product_up /the_down.
  apply: canLR (mulrK (unitrX _ unit)) _; rewrite outer_voter // (size_forest d) (bigD1 i) //=.
  by rewrite !exprD -!mulrA; congr (_ * _); rewrite mulrC -mulrA.
rewrite has_guru => iA ji; rewrite (size_subtree iA) (big_setD1 j) //= -addSn exprD exprS.
rewrite -[outer j](mulrK unit) (outer_step iA ji) !invrM ?unitrM ?unitrX ?unit //.
set siblings := 2%:R ^+ (\sum_(k in _) _).
rewrite -[LHS](@divrK _ siblings) ?unitrX //.
move: (2%:R ^+ #|T|) (2%:R ^- size_of j) (2%:R^-1) (siblings^-1) ('X ^+ w i) => *.
by move: siblings (outer i) (\prod_(k in _) _) => *; ring.
Qed.

Variables up down : T -> {poly R}.
Hypothesis goes_up : upward w d up.

Lemma upE i : i \in counted -> up i = the_up i.
Proof.
have [n] := ubnP (size_of i); elim: n i => // n IH i small iA.
rewrite goes_up ?the_upward ?has_guru //; congr (_ + _ * _); apply: eq_bigr => j ji.
apply: IH (delegator_counted iA ji); apply: leq_trans (small : size_of i <= n)%N.
by rewrite (size_subtree iA) (bigD1 j) //= ltnS leq_addr.
Qed.

Lemma coef_count (F : {set T} -> nat) k :
  (\sum_C 'X ^+ F C : {poly R})`_k = #|[set C | F C == k]|%:R.
Proof.
rewrite coef_sum -sum1dep_card natr_sum [RHS]big_mkcond; apply: eq_bigr => C _.
by rewrite coefXn eq_sym; case: ifP.
Qed.

Lemma recurrence_counts k :
  (2%:R ^+ #|guruless d| * \prod_(i | votes d i) up i)`_k =
  #|[set C | (\sum_(x in accrued d C) w x)%N == k]|%:R.
Proof.
rewrite -coef_count (sum_mean unit) (eq_bigr the_up); last first.
  by move=> i vi; rewrite upE // accrued_voter ?inE.
rewrite product_up mulrA -exprD -size_forest mulrC -inner_product; last exact: gurus_apart.
by under eq_mean do rewrite -received_gains.
Qed.

Hypothesis goes_down : downward w d up down.

Lemma downE i : i \in counted -> down i = the_down i.
Proof.
have [[top step] [top' step']] := (goes_down, the_downward).
move: i; apply: accrued_ind => [i _ vi|j i _ j_ne dj iA IH].
  rewrite top // top' //; congr (_ * _); apply: eq_bigr => j /andP[vj _].
  by rewrite upE // accrued_voter ?inE.
have ji : j \in delegators d i by apply/delegatorP.
rewrite (step i) ?(step' i j) ?has_guru // IH; congr (_ * _).
by apply: eq_bigr => k /setD1P[_ /(delegator_counted iA)/upE].
Qed.

Lemma leaving i : i \in counted -> down i * (2%:R ^+ size_of i - up i) =
  \sum_C ('X ^+ received d w (C :\ i) - 'X ^+ received d w C).
Proof.
move=> iA; rewrite downE // upE // /the_up -[X in X - _]mulr1 -mulrBr mulrA divrK ?unitrX //.
rewrite (sum_mean unit) -mulrA mulrC [outer i * _]mulrC; congr (_ * _).
rewrite -[1](mean_const unit T) -meanB -(independent unit _ (@outside_depends i)); last first.
  by move=> C D CD; rewrite (gain_local w CD).
apply: eq_mean => C; rewrite /outside (received_split d w i C).
by case: open; rewrite ?mul0r ?mulr0 ?addn0 ?subrr // mul1n mul1r mulrBl mul1r -exprD addnC.
Qed.

Lemma recurrence_gives_DB q i : guru d i != None ->
  DB (fun x => (w x)%:R) q%:R d i =
  (\sum_(k < q) (down i * (2%:R ^+ size_of i - up i))`_k) / 2%:R ^+ #|T|.-1.
Proof.
rewrite has_guru => /leaving->; set v := wins (fun x => (w x)%:R : R) q%:R d.
have losing C : \sum_(k < q) ('X ^+ received d w C : {poly R})`_k = 1 - (v C)%:R.
  rewrite /v /wins /weight_of -natr_sum ler_nat -/(received d w C); elim: q {v} => [|m IH].
    by rewrite big_ord0 subrr.
  by rewrite big_ord_recr /= IH coefXn; case: ltngtP; rewrite ?subr0 ?addr0 ?subrr ?add0r.
rewrite (eq_bigr _ (fun (k : 'I_q) _ => coef_sum _ _ _ k)) exchange_big /=.
under eq_bigr => C _ do [under eq_bigr do rewrite coefB; rewrite sumrB !losing].
have -> : #|T|.-1 = (#|T| - 1)%N by rewrite subn1.
have some : (0 < #|T|)%N by apply/card_gt0P; exists i.
rewrite (sum_mean two_unit) -mulrA -{1}(subnKC some) exprD mulfK ?expf_neq0 ?two_neq0 //.
rewrite (mean_split i) -meanD DB_mean; apply: eq_mean => C.
by rewrite /margin -/v drop_add (drop_stranger (negbT (setD11 i C))); ring.
Qed.
End Counting.

Lemma recurrence_has_a_solution (T : finType) (R : realFieldType) w (d : profile T) :
  exists up down : T -> {poly R}, upward w d up /\ downward w d up down.
Proof.
by exists (the_up R w d), (the_down R w d); split; [apply: the_upward | apply: the_downward].
Qed.
