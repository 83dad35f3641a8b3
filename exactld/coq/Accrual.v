(* Chains, gurus and accrual: how to unfold them, and how to reason by induction on them. *)
From mathcomp Require Import all_ssreflect all_algebra.
From ExactLD Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.

Section Accrual.
Variable T : finType.
Implicit Types (d : profile T) (A B C : {set T}) (i j k g : T).

Lemma changeE d i j x : change d i j x = if x == i then Some j else d x.
Proof. by rewrite ffunE. Qed.

Lemma change_same d i j : d i = Some j -> change d i j = d.
Proof. by move=> di; apply/ffunP=> x; rewrite changeE; case: eqP => // ->. Qed.

Lemma change_twice d i j k : change (change d i j) i k = change d i k.
Proof. by apply/ffunP=> x; rewrite !changeE; case: eqP. Qed.

Lemma votes_change d i : votes (change d i i) i.
Proof. by rewrite /votes changeE !eqxx. Qed.

Lemma leads_refl d C i : leads d C i i = (i \in C).
Proof. by rewrite /leads connect0 andbT. Qed.

Lemma leads_step d C i j k : i \in C -> d i = Some j -> leads d C j k -> leads d C i k.
Proof.
move=> iC di /andP[kC jk]; rewrite /leads kC; apply: connect_trans jk.
by apply: connect1; rewrite /= iC di eqxx.
Qed.

Lemma leads_ind d C k (P : T -> Prop) : (k \in C -> P k) ->
  (forall i j, i \in C -> i != j -> d i = Some j -> leads d C j k -> P j -> P i) ->
  forall i, leads d C i k -> P i.
Proof.
move=> base step i /andP[kC /connectP[p]]; elim: p i => [|j p IH] i /=.
  by move=> _ <-; apply: base.
case/andP=> /andP[iC /eqP di] walk ends; have Pj := IH j walk ends.
have [-> //|ij] := eqVneq i j; apply: step Pj => //.
by rewrite /leads kC; apply/connectP; exists p.
Qed.

Lemma leads_trans d C i j k : leads d C i j -> leads d C j k -> leads d C i k.
Proof. by move=> /andP[_ ij] /andP[kC jk]; rewrite /leads kC (connect_trans ij). Qed.

Lemma leads_start d C i k : leads d C i k -> i \in C.
Proof. by move: i; apply: leads_ind. Qed.

Lemma leads_end d C i k : leads d C i k -> k \in C.
Proof. by case/andP. Qed.

Lemma leads_next d C i j k : leads d C i k -> d i = Some j -> i != k -> leads d C j k.
Proof.
move: i; apply: leads_ind => [|i j' _ _ -> ? _ [<-] //].
by rewrite eqxx.
Qed.

Lemma leads_voter d C g k : votes d g -> leads d C g k -> g = k.
Proof.
move=> vg gk; move: g gk vg; apply: leads_ind => // i j _ ij di _ _ /eqP.
by rewrite di => -[ji]; rewrite ji eqxx in ij.
Qed.

Lemma leads_sub d A B i k : A \subset B -> leads d A i k -> leads d B i k.
Proof.
move=> /subsetP AB; move: i; apply: leads_ind => [/AB|i j /AB iB _ di _].
  by rewrite leads_refl.
exact: leads_step.
Qed.

Lemma leadsT d C i k : leads d C i k -> leads d setT i k.
Proof. exact/leads_sub/subsetT. Qed.

Lemma leads1 d i j : d i = Some j -> leads d setT i j.
Proof. by move=> di; apply: leads_step di _; rewrite ?leads_refl inE. Qed.

(* An agent makes one choice, so all that it leads to lies on one chain. *)
Lemma leads_total d A B i j k : leads d A i j -> leads d B i k ->
  leads d B j k || leads d A k j.
Proof.
move: i; apply: leads_ind => [_ -> //|i x iA _ di xj IH ik].
have [<-|ne] := eqVneq i k; first by rewrite (leads_step iA di xj) orbT.
exact/IH/(leads_next ik).
Qed.

Lemma accrued_voter d C i : votes d i -> (i \in accrued d C) = (i \in C).
Proof.
move=> vi; rewrite inE; apply/existsP/idP => [[g /andP[_ /leads_start]] //|iC].
by exists i; rewrite vi leads_refl.
Qed.

Lemma accrued_leads d C i j : leads d C i j -> j \in accrued d C -> i \in accrued d C.
Proof.
rewrite !inE => ij /existsP[g /andP[vg jg]]; apply/existsP; exists g.
by rewrite vg (leads_trans ij).
Qed.

Lemma accrued_ind d C (P : T -> Prop) : (forall i, i \in C -> votes d i -> P i) ->
  (forall i j, i \in C -> i != j -> d i = Some j -> j \in accrued d C -> P j -> P i) ->
  forall i, i \in accrued d C -> P i.
Proof.
move=> base step i; rewrite inE => /existsP[g /andP[vg]]; move: i.
apply: leads_ind => [gC|i j iC ij di jg]; first exact: base.
by apply: step => //; apply: (accrued_leads jg); rewrite accrued_voter ?(leads_end jg).
Qed.

Lemma accrued_in d C i : i \in accrued d C -> i \in C.
Proof. by move: i; apply: accrued_ind. Qed.

Lemma accrued_subset d C : accrued d C \subset C.
Proof. exact/subsetP/accrued_in. Qed.

Lemma accrued_step d C i j : i \in C -> d i = Some j -> j \in accrued d C -> i \in accrued d C.
Proof.
move=> iC di jA; apply: accrued_leads (jA); apply: leads_step di _ => //.
by rewrite leads_refl (accrued_in jA).
Qed.

Lemma accrued_next d C i j : i \in accrued d C -> d i = Some j -> j \in accrued d C.
Proof.
move: i; apply: accrued_ind => [i iC vi|i k _ _ -> ? _ [<-] //].
by rewrite (eqP vi) => -[<-]; rewrite accrued_voter.
Qed.

Lemma accruedE d C i : (i \in accrued d C) =
  (i \in C) && if d i is Some j then (i == j) || (j \in accrued d C) else false.
Proof.
apply/idP/andP => [|[iC]].
  by move: i; apply: accrued_ind => [i iC /eqP->|i j iC _ -> -> _]; rewrite ?eqxx ?orbT.
case di: (d i) => [j|//] /orP[/eqP ij|]; last exact: accrued_step.
by rewrite accrued_voter // /votes di ij.
Qed.

(* Accrual depends only on the accrued agents and their choices. *)
Lemma accrued_transfer d d' C C' : {in accrued d C, forall i, i \in C' /\ d' i = d i} ->
  accrued d C \subset accrued d' C'.
Proof.
move=> same; apply/subsetP; apply: accrued_ind => [i iC vi|i j iC _ di jA].
  have [|iC' di] := same i; first by rewrite accrued_voter.
  by rewrite accrued_voter // /votes di.
by have [iC' di'] := same i (accrued_step iC di jA); apply: accrued_step; rewrite // di'.
Qed.

Lemma accrued_mono d A B : A \subset B -> accrued d A \subset accrued d B.
Proof. by move/subsetP=> AB; apply: accrued_transfer => i /accrued_in/AB. Qed.

Lemma accruedT d C i : i \in accrued d C -> i \in accrued d setT.
Proof. exact/subsetP/accrued_mono/subsetT. Qed.

Lemma accrued_local d d' C : {in C, d =1 d'} -> accrued d C = accrued d' C.
Proof.
move=> same; apply/eqP; rewrite eqEsubset.
by rewrite !accrued_transfer // => i /accrued_in iC; rewrite same.
Qed.

Lemma accrued_absent d C i j : i \notin C -> accrued (change d i j) C = accrued d C.
Proof.
by move=> iC; apply: accrued_local => x xC; rewrite changeE; case: eqP xC iC => // -> ->.
Qed.

Lemma accrued_between d A C : accrued d C \subset A -> A \subset C -> accrued d A = accrued d C.
Proof.
move=> /subsetP low high; apply/eqP; rewrite eqEsubset accrued_mono //.
by apply: accrued_transfer => i /low.
Qed.

Lemma accrued_idem d C : accrued d (accrued d C) = accrued d C.
Proof. exact/accrued_between/accrued_subset. Qed.

Lemma accrued_drop d C i : i \notin accrued d C -> accrued d (C :\ i) = accrued d C.
Proof. by move=> iA; apply: accrued_between; rewrite ?subD1set // subsetD1 accrued_subset. Qed.

Lemma accrued0 d : accrued d set0 = set0.
Proof. by apply/eqP; rewrite -subset0 accrued_subset. Qed.

Lemma accrued_above d B C i j : leads d B i j -> i \in accrued d C ->
  leads d C i j /\ j \in accrued d C.
Proof.
move: i; apply: leads_ind => [_ jA|i k _ _ di _ IH iA]; first by rewrite leads_refl (accrued_in jA).
by have [kj ->] := IH (accrued_next iA di); rewrite (leads_step (accrued_in iA) di).
Qed.

(* No agent with a guru is on a cycle. *)
Lemma leads_antisym d i : i \in accrued d setT ->
  forall j, leads d setT i j -> leads d setT j i -> i = j.
Proof.
move: i; apply: accrued_ind => [i _ vi j /(leads_voter vi) //|i k _ ik di _ IH j ij ji].
apply/eqP; apply: contraR ik => /(leads_next ij di) kj.
by rewrite (IH i (leads_trans kj ji) (leads1 di)).
Qed.

Lemma guruP d i g : reflect (guru d i = Some g) (votes d g && leads d setT i g).
Proof.
rewrite /guru; case: pickP => [h /andP[vh ih]|-> //]; last by constructor.
apply: (iffP andP) => [[vg ig]|[<-] //].
by case/orP: (leads_total ih ig) => [/(leads_voter vh)|/(leads_voter vg)] ->.
Qed.

Lemma has_guru d i : (guru d i != None) = (i \in accrued d setT).
Proof.
rewrite inE /guru; case: pickP => [g ig|none]; apply/esym/existsP; first by exists g.
by case=> g; rewrite none.
Qed.

Lemma guru_voter d i : votes d i -> guru d i = Some i.
Proof. by move=> vi; apply/guruP; rewrite vi leads_refl inE. Qed.

Lemma guru_next d i j : d i = Some j -> guru d i = guru d j.
Proof.
move=> di; case gj: (guru d j) => [g|].
  by case/guruP/andP: gj => vg jg; apply/guruP; rewrite vg (leads_trans (leads1 di)).
by apply/eqP; apply: contra_eqT gj; rewrite !has_guru => /accrued_next; apply.
Qed.

Lemma guru_abstainer d i : d i = None -> guru d i = None.
Proof. by move=> di; apply/eqP/negPn; rewrite has_guru accruedE di andbF. Qed.

(* A coalition that accrues all its members. *)
Definition rooted d A := A \subset accrued d A.

Lemma rootedE d A : rooted d A -> accrued d A = A.
Proof. by move=> rA; apply/eqP; rewrite eqEsubset accrued_subset. Qed.

Lemma rooted_accrued d C : rooted d (accrued d C).
Proof. by rewrite /rooted accrued_idem. Qed.

Lemma rootedU d A B : rooted d A -> rooted d B -> rooted d (A :|: B).
Proof.
move=> rA rB; rewrite /rooted subUset (subset_trans rA) ?(subset_trans rB) //.
  exact/accrued_mono/subsetUr.
exact/accrued_mono/subsetUl.
Qed.

Lemma rooted_add d A i j : rooted d A -> d i = Some j -> j \in i |: A -> rooted d (i |: A).
Proof.
move=> rA di jA; have old := subset_trans rA (accrued_mono d (subsetUr [set i] A)).
rewrite /rooted subUset old sub1set accruedE setU11 di andbT /= eq_sym.
by case/setU1P: jA => [->|/(subsetP old)->]; rewrite ?eqxx ?orbT.
Qed.

(* One rooted coalition grows into another an agent at a time. *)
Lemma rooted_grow d A B : rooted d A -> rooted d B -> ~~ (B \subset A) ->
  exists2 i, i \in B :\: A & rooted d (i |: A).
Proof.
move=> rA rB /subsetPn[i /(subsetP rB)]; move: i.
apply: accrued_ind => [i iB /eqP di iA|i j iB _ di _ IH iA].
  by exists i; [rewrite inE iA | apply: rooted_add di (setU11 _ _)].
have [jA|/IH //] := boolP (j \in A).
by exists i; [rewrite inE iA | apply: rooted_add di (setU1r _ jA)].
Qed.

(* The part of a rooted coalition that is closed upwards is rooted. *)
Lemma rooted_part d A : A \subset accrued d setT ->
  (forall i j, i \in A -> d i = Some j -> j \in A) -> rooted d A.
Proof.
move=> /subsetP all up; apply/subsetP=> i iA; have := all i iA => iT; move: i iT iA.
apply: accrued_ind => [i _ vi|i j _ _ di _ IH iA]; first by rewrite accrued_voter.
exact: accrued_step (IH (up _ _ iA di)).
Qed.
End Accrual.
