(* Cayley's formula, which shows that a certificate lists every shape. Let the undecided agents
   choose one by one. With m of them left, no cycle yet, and r - 1 agents who have a guru, there
   are r (n + 1)^(m - 1) ways to finish a forest. *)
From mathcomp Require Import all_ssreflect zify.
From ExactLD Require Import Definitions Accrual Rules Options.
Set Implicit Arguments.
Unset Strict Implicit.

Section Cayley.
Variable T : finType.
Implicit Types (d f : profile T) (i j : T).
Notation counted d := (accrued d setT).

Definition undecided d := [set i | d i == None].
Definition extends d f := [forall i, (d i == None) || (f i == d i)].
Definition completions d := [set f | is_forest f && extends d f].
Definition acyclic d := forall i, exists2 j, leads d setT i j & (d j == None) || votes d j.

Lemma extends_change d f i j : d i = None ->
  extends (change d i j) f = extends d f && (f i == Some j).
Proof.
move=> di; apply/forallP/andP => [all|[/forallP all fi] x].
  split; last by have := all i; rewrite changeE eqxx.
  by apply/forallP=> x; have := all x; rewrite changeE; case: (x =P i) => [->|]; rewrite ?di.
by rewrite changeE; case: (x =P i) => [->|].
Qed.

Lemma leads_extends d f i j : extends d f -> leads d setT i j -> leads f setT i j.
Proof.
move=> /forallP all; move: i; apply: leads_ind => [|i k _ _ di _]; first by rewrite leads_refl.
by apply: leads_step; rewrite ?inE //; have := all i; rewrite di => /eqP.
Qed.

Lemma extends_own d i j : d i = None -> extends d (change d i j).
Proof.
move=> di; apply/forallP=> x; rewrite changeE.
by case: (x =P i) => [->|]; rewrite ?di ?eqxx ?orbT.
Qed.

Lemma by_choice d i : d i = None -> #|completions d| = \sum_j #|completions (change d i j)|.
Proof.
move=> di; rewrite -sum1_card (partition_big (fun f => odflt i (f i)) predT) //=.
apply: eq_bigr => j _; rewrite sum1dep_card; apply: eq_card => f.
rewrite !inE extends_change // -!andbA; apply: andb_id2l => /forallP/(_ i).
by case fi: (f i) => [k|] //; rewrite guru_abstainer.
Qed.

Lemma no_cycle d i j : d i = None -> j != i -> j \in subtree d i ->
  completions (change d i j) = set0.
Proof.
move=> di ji; rewrite inE => back; apply/setP=> f; rewrite !inE extends_change //.
apply: contraNF ji => /and3P[/forallP/(_ i) + more /eqP/leads1 ij]; rewrite has_guru => iA.
by rewrite (leads_antisym iA ij (leads_extends more back)).
Qed.

Lemma still_acyclic d i j : acyclic d -> d i = None -> (j == i) || (j \notin subtree d i) ->
  acyclic (change d i j).
Proof.
move=> ends di fine x; have longer := leads_extends (extends_own j di).
have [k /longer xk last] := ends x; have [ki|/negbTE ki] := eqVneq k i; last first.
  by exists k; rewrite // /votes changeE ki.
case/predU1P: fine => [ji|]; first by exists k; rewrite // ki ji votes_change orbT.
have [l jl last'] := ends j; rewrite inE => aside; exists l.
  by apply: leads_trans xk (leads_trans (leads1 _) (longer _ _ jl)); rewrite changeE ki eqxx.
by rewrite /votes changeE; case: (l =P i) jl aside => // -> ->.
Qed.

Lemma subtree_uncounted d i j : d i = None -> j \in subtree d i -> j \notin counted d.
Proof.
move=> di; rewrite inE => ji; apply/negP=> /(accrued_above ji)[_].
by rewrite accruedE di andbF.
Qed.

Lemma counted_voting d i : d i = None -> #|counted (change d i i)| = #|counted d| + #|subtree d i|.
Proof.
move=> di; rewrite -(cardsID (subtree d i)) addnC; congr (_ + _); apply: eq_card => x.
  rewrite in_setD; apply/andP/idP => [[out xA]|xA].
    move: x xA out; apply: accrued_ind => [x _ vx out|x y _ _ dx _ IH out].
      by move: vx out; rewrite /votes changeE; case: (x =P i) => [->|_ vx];
        [rewrite inE leads_refl inE | rewrite accrued_voter ?inE].
    move: dx; rewrite changeE; case: (x =P i) out => [->|_ out dx];
      first by rewrite inE leads_refl inE.
    apply/(accrued_step (in_setT x) dx)/IH; apply: contra out.
    by rewrite !inE; apply/leads_trans/leads1.
  split; first by apply: contraL xA; apply: subtree_uncounted.
  exact: (subsetP (voting_keeps_gurus _ _ _)).
rewrite in_setI; apply/andb_idl; rewrite inE => /(leads_extends (extends_own i di))/accrued_leads.
by apply; rewrite accrued_voter ?votes_change ?inE.
Qed.

Lemma decided d : acyclic d -> undecided d = set0 -> counted d = setT /\ completions d = [set d].
Proof.
move=> ends /setP none; have chosen x : (d x == None) = false by have := none x; rewrite !inE.
have all x : x \in counted d.
  have [g xg] := ends x; rewrite chosen => vg.
  by apply: accrued_leads xg _; rewrite accrued_voter ?inE.
split; apply/setP=> f; rewrite ?all !inE //; apply/andP/eqP => [[_ /forallP same]|->].
  by apply/ffunP=> x; have := same x; rewrite chosen => /eqP.
by split; apply/forallP=> x; rewrite ?has_guru ?eqxx ?orbT.
Qed.

Lemma count_completions m d : acyclic d -> #|undecided d| = m ->
  #|completions d| * #|T|.+1 = #|counted d|.+1 * #|T|.+1 ^ m.
Proof.
elim: m d => [|m IH] d ends left.
  by have [-> ->] := decided ends (cards0_eq left); rewrite cards1 cardsT mul1n muln1.
have /card_gt0P[i] : 0 < #|undecided d| by rewrite left.
move=> iU; have di : d i = None by apply/eqP; rewrite inE in iU.
have fewer j : #|undecided (change d i j)| = m.
  move: left; rewrite (cardsD1 i) iU => -[<-]; apply: eq_card => x.
  by rewrite !inE changeE; case: (x =P i).
set r := #|counted d|.+1; set s := #|subtree d i|.
have each j : #|completions (change d i j)| * #|T|.+1 =
    ((j \in i |: counted d) * s + (j \in i |: ~: subtree d i) * r) * #|T|.+1 ^ m.
  rewrite !in_setU1 in_setC; have [->|ji] := eqVneq j i.
    by rewrite IH ?counted_voting ?mul1n -?addSn 1?addnC //; apply: still_acyclic; rewrite ?eqxx.
  have [below|aside] := boolP (j \in subtree d i).
    by rewrite no_cycle // cards0 (negbTE (subtree_uncounted di below)).
  rewrite IH //; last by apply: still_acyclic; rewrite ?aside ?orbT.
  rewrite accrued_joining //; case: ifP => _ /=; rewrite !mul1n //.
  by rewrite counted_voting // -addSn addnC.
have size (A : {set T}) : \sum_j (j \in A) = #|A| by rewrite -sum1_card [RHS]big_mkcond.
have ii : i \in subtree d i by rewrite inE leads_refl inE.
rewrite (by_choice di) big_distrl /= (eq_bigr _ (fun j _ => each j)) -big_distrl big_split /=.
rewrite -!big_distrl /= !size !cardsU1 in_setC ii (subtree_uncounted di ii).
rewrite expnS mulnA; congr (_ * _).
by rewrite -(cardsC (subtree d i)) -/s /r; lia.
Qed.

Lemma cayley : #|[set d : profile T | is_forest d]| = #|T|.+1 ^ #|T|.-1.
Proof.
pose start : profile T := [ffun=> None].
have ends : acyclic start by move=> i; exists i; rewrite ?leads_refl ?inE ?ffunE.
have left : #|undecided start| = #|T| by apply: eq_card => i; rewrite inE ffunE.
have := count_completions ends left; rewrite (@eq_card0 _ (counted start)) => [|i]; last first.
  by rewrite accruedE ffunE andbF.
have -> : completions start = [set d | is_forest d].
  by apply/setP=> d; rewrite !inE andb_idr // => _; apply/forallP=> i; rewrite ffunE.
case: #|T| => [|n]; first by rewrite muln1.
by rewrite mul1n expnSr => /eqP; rewrite eqn_pmul2r // => /eqP.
Qed.
End Cayley.
