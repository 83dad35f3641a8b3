(* Plain.v says what Definitions.v says, in the standard library alone and in a form that runs.
   `export --to coq` puts it on top of a claim. Here the two are proved to agree. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect all_algebra ring zify ssrZ.
From ExactLD Require Plain Decision.
From ExactLD Require Import Definitions Reading Accrual Chance Recurrence.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Numbers.
Notation of_Z z := ((int_of_Z z)%:~R : rat).

Lemma of_Z_add x y : of_Z (Z.add x y) = of_Z x + of_Z y.
Proof. by rewrite -rmorphD /=; congr intmul; lia. Qed.

Lemma of_Z_sub x y : of_Z (Z.sub x y) = of_Z x - of_Z y.
Proof. by rewrite -rmorphB /=; congr intmul; lia. Qed.

Lemma of_Z_mul x y : of_Z (Z.mul x y) = of_Z x * of_Z y.
Proof. by rewrite -rmorphM /=; congr intmul; lia. Qed.

Lemma of_Z_le x y : (of_Z x <= of_Z y) = Z.leb x y.
Proof. by rewrite ler_int; lia. Qed.

Lemma of_Z_pos p : 0 < of_Z (Zpos p).
Proof. by rewrite ltr0z; lia. Qed.

Lemma of_Q_mul x y : of_Q (Qmult x y) = of_Q x * of_Q y.
Proof. by rewrite /of_Q [Qnum _]/= [Qden _]/= Pos2Z.inj_mul !of_Z_mul mulf_div. Qed.

Lemma of_Q_inv x : of_Q (Qinv x) = (of_Q x)^-1.
Proof.
rewrite /of_Q invf_div; case: x => -[|p|p] r //; first by rewrite /= mul0r invr0 mulr0.
have neg s : of_Z (Zneg s) = - of_Z (Zpos s) by rewrite -rmorphN; congr intmul; lia.
by rewrite /Qinv /Qnum /Qden !neg invrN mulrN mulNr.
Qed.

Lemma of_Q_int z : of_Q (inject_Z z) = of_Z z.
Proof. by rewrite /of_Q divr1. Qed.

Lemma of_Q_raise x k : of_Q (Plain.raise x k) = of_Q x ^+ k.
Proof. by elim: k => [|k IH]; [apply: divr1 | rewrite exprS -IH -of_Q_mul]. Qed.

Lemma of_Q_le x y : of_Q x <= of_Q y <-> Qle x y.
Proof.
rewrite /of_Q ler_pdivr_mulr ?of_Z_pos // mulrAC ler_pdivl_mulr ?of_Z_pos // -!of_Z_mul of_Z_le.
exact: Z.leb_le.
Qed.

Lemma eqbE (i j : nat) : Nat.eqb i j = (i == j).
Proof. by lia. Qed.

Lemma memberE C (i : nat) : Plain.member C i = (i \in C).
Proof. by elim: C => //= j C ->; rewrite eqbE. Qed.

Lemma InP (i : nat) C : reflect (List.In i C) (i \in C).
Proof. by rewrite -memberE; apply: (iffP idP) => /Decision.Decision.member_spec. Qed.

Lemma nth_errorE (d : seq nat) i :
  List.nth_error d i = if (i < size d)%N then Some (nth 0%N d i) else None.
Proof. by elim: d i => [|j d IH] [|i] //=; rewrite IH. Qed.

Lemma size_change d i j : size (Plain.change d i j) = size d.
Proof. by elim: d i => [|k d IH] [|i] //=; rewrite IH. Qed.

Lemma nth_change d i j x : (x < size d)%N ->
  nth 0%N (Plain.change d i j) x = if x == i then j else nth 0%N d x.
Proof. by elim: d i x => [|k d IH] [|i] [|x] //= /IH->. Qed.

Lemma Forall2_nth (P : nat -> nat -> Prop) from n d : List.Forall2 P (iota from n) d <->
  size d = n /\ forall i, (i < n)%N -> P (from + i)%N (nth 0%N d i).
Proof.
elim: n from d => [|n IH] from [|j d] /=; split; try by [case | move=> H; inversion H].
  move=> H; inversion_clear H as [|? ? ? ? head tail]; have /IH[-> rest] := tail.
  by split=> // -[|i /rest]; rewrite ?addn0 ?addSnnS.
case=> -[length] each; constructor; first by rewrite -[from]addn0; apply: (each 0%N).
by apply/IH; split=> // i; rewrite addSnnS; apply: (each i.+1).
Qed.

Variable g : Plain.game.
Notation n := (length (Plain.players g)).
Notation G := (game_of g).
Implicit Types (i j : 'I_n) (C : seq nat).

Definition set_of C := [set i : 'I_n | val i \in C].

Lemma agentsE : Plain.agents g = map val (enum 'I_n).
Proof. by rewrite val_enum_ord. Qed.

Lemma over_mean (free : seq 'I_n) C f (F : {set 'I_n} -> rat) : uniq free ->
  (forall C, of_Z (f C) = F (set_of C)) ->
  of_Z (Plain.over (map val free) C f) =
  mean (fun D => F (set_of C :|: D :&: [set i in free])) * 2%:R ^+ size free.
Proof.
move=> + fF; elim: free C => [|i free IH] C /=.
  rewrite fF mulr1 -[LHS](mean_const two_unit [finType of 'I_n]) => _; apply: eq_mean => D.
  by congr F; by_members.
case/andP=> /negbTE fresh once; rewrite of_Z_add !IH // -mulrDl exprS mulrA (mean_split i).
congr ((_ + _) * _); apply: eq_mean => D; congr F; apply/setP=> x; rewrite !inE ?val_eqE.
  by case: eqP; rewrite ?orbT.
by case: eqP => // ->; rewrite fresh andbF.
Qed.

Section Profile.
Variable d : seq nat.
Hypothesis size_d : size d = n.
Notation D := (profile_of g d).

Lemma chain_outside steps k : (n <= k)%N -> Plain.chain steps d k = None.
Proof. by case: steps => //= steps; rewrite nth_errorE size_d ltnNge => ->. Qed.

Lemma chain_step steps i : Plain.chain steps.+1 d i =
  if D i is Some j then
    if j == i then Some [:: val i] else omap (cons (val i)) (Plain.chain steps d j)
  else None.
Proof.
rewrite /= nth_errorE size_d ltn_ord ffunE eqbE; case: insubP => [j _ <- //|].
by rewrite -leqNgt => far; rewrite chain_outside // gtn_eqF // (leq_trans _ far).
Qed.

Lemma chain_sound steps i c : Plain.chain steps d i = Some c ->
  omap val (guru D i) = Some (List.last c 0%N) /\ c != [::] /\
  forall C, List.forallb (Plain.member C) c = (i \in accrued D (set_of C)).
Proof.
elim: steps i c => // steps IH i c; rewrite chain_step; case di: (D i) => [j|//].
have [ji [<-]|ji] := eqVneq j i.
  have vi : votes D i by rewrite /votes di ji.
  by rewrite guru_voter //; do 2!split=> //; move=> C; rewrite accrued_voter //= andbT memberE inE.
case E: Plain.chain => [rest|//] [<-]; have [ends [some inside]] := IH _ _ E.
split; first by rewrite (guru_next di) ends; case: (rest) some.
by split=> // C; rewrite accruedE di eq_sym (negbTE ji) /= inside memberE [i \in _]inE.
Qed.

(* Subtrees grow along a chain, so n steps are enough. *)
Lemma chain_complete i : i \in accrued D setT ->
  forall steps, (n < steps + #|subtree D i|)%N -> Plain.chain steps d i != None.
Proof.
have small j : (n < #|subtree D j|)%N = false by rewrite ltnNge -[X in (_ <= X)%N]card_ord max_card.
move: i; apply: accrued_ind => [i _ /eqP di|i j _ ij di jA IH] [|steps];
  rewrite ?small // chain_step di.
  by rewrite eqxx.
rewrite (eq_sym j) (negbTE ij) addSnnS => enough.
have : Plain.chain steps d j != None; last by case: Plain.chain.
apply/IH/(leq_trans enough); rewrite leq_add2l (size_subtree jA) ltnS (bigD1 i) ?leq_addr //.
exact/delegatorP.
Qed.

Lemma chain_none i : Plain.chain (length d) d i = None -> i \notin accrued D setT.
Proof.
apply: contra_eqN => iA; apply: chain_complete => //.
by rewrite (size_subtree iA) addnS [length d]size_d ltnS leq_addr.
Qed.

Lemma guru_agrees i : Plain.guru d i = omap val (guru D i).
Proof.
rewrite /Plain.guru; case E: Plain.chain => [c|]; first by have [->] := chain_sound E.
by move/chain_none: E; rewrite -has_guru => /negPn/eqP->.
Qed.

Lemma accrues_agrees C i : Plain.accrues d C i = (i \in accrued D (set_of C)).
Proof.
rewrite /Plain.accrues; case E: Plain.chain => [c|]; first by have [_ [_]] := chain_sound E.
by apply/esym; apply: contraNF (chain_none E); apply: accruedT.
Qed.

Lemma wins_agrees C : Plain.wins g d C = wins (weight G) (quota G) D (set_of C).
Proof.
rewrite /Plain.wins -of_Z_le agentsE; congr (_ <= _); rewrite /weight_of big_mkcond -big_enum /=.
elim: (enum _) => [|i s IH]; rewrite ?big_nil // big_cons of_Z_add IH accrues_agrees.
by case: ifP.
Qed.

Lemma live_agrees : Plain.live g d <-> live (weight G) (quota G) D.
Proof.
rewrite /Plain.live wins_agrees (_ : set_of _ = setT) //.
by apply/setP=> i; rewrite !inE agentsE map_f ?mem_enum.
Qed.

Lemma DB_agrees i : of_Q (Plain.DB g d i) = power G D i.
Proof.
pose free := filter (predC1 i) (enum 'I_n).
have others : Plain.others g i = map val free.
  rewrite /Plain.others agentsE /free.
  by elim: (enum _) => //= j s ->; rewrite eqbE val_eqE; case: eqP.
have once : uniq free by rewrite filter_uniq ?enum_uniq.
have size_free : size free = (n - 1)%coq_nat.
  rewrite -(card_uniqP once) (@eq_card _ _ (predC1 i)) ?cardC1 ?card_ord; first by lia.
  by move=> j; rewrite mem_filter mem_enum andbT.
pose F A : rat := (wins (weight G) (quota G) D A)%:R.
have won C : of_Z (Z.b2z (Plain.wins g d C)) = F (set_of C) by rewrite wins_agrees /F; case: wins.
rewrite /Plain.DB /Qdiv of_Q_mul of_Q_inv of_Q_raise of_Q_int of_Z_sub others.
rewrite !(over_mean _ once won) -mulrBl -meanB size_free (of_Q_int (Zpos 2)) mulfK ?expf_neq0 //.
rewrite /power DB_mean; apply: eq_mean => A; congr (F _ - F _); apply/setP=> j.
  by rewrite !inE val_eqE mem_filter mem_enum /=; case: eqP; rewrite ?andbT.
by rewrite !inE mem_filter mem_enum andbT andbC.
Qed.

Lemma utility_agrees i : of_Q (Plain.utility g d i) = utility G D i.
Proof.
rewrite /Plain.utility /utility guru_agrees; case: guru => [j|]; last exact: mul0r.
by rewrite [omap _ _]/= of_Q_mul !of_Q_raise DB_agrees.
Qed.

Lemma values_agree i :
  [/\ of_Q (Plain.DB g d i) = power G D i, Plain.guru d i = omap val (guru D i),
      of_Q (Plain.utility g d i) = utility G D i & Plain.live g d <-> live (weight G) (quota G) D].
Proof.
split; [exact: DB_agrees | exact: guru_agrees | exact: utility_agrees | exact: live_agrees].
Qed.

Lemma change_agrees i j : profile_of g (Plain.change d i j) = change D i j.
Proof.
apply/ffunP=> x; rewrite !ffunE nth_change ?size_d ?ltn_ord // val_eqE.
by case: eqP; rewrite ?valK.
Qed.
End Profile.

Hypothesis known : neighbors_exist g.

Lemma optionsP i k : List.In k (Plain.options g i) <-> exists2 j : 'I_n, k = j & may_choose G i j.
Proof.
split=> [/InP|[j -> allowed]]; last exact/InP.
case/predU1P=> [->|near]; first by exists i; rewrite /may_choose ?eqxx.
have /allP/(_ i) := known; rewrite mem_iota ltn_ord => /(_ isT)/allP/(_ k near) small.
by exists (Ordinal small); last by apply/orP; right.
Qed.

Lemma equilibrium_agrees D :
  equilibrium G D <-> exists2 d, Plain.equilibrium g d & D = profile_of g d.
Proof.
have gainsE d i j : size d = n ->
    Qle (Plain.utility g (Plain.change d i j) i) (Plain.utility g d i) <->
    utility G (change (profile_of g d) i j) i <= utility G (profile_of g d) i.
  by move=> size_d; rewrite -of_Q_le !utility_agrees ?size_change ?change_agrees.
split=> [[legal content]|[d [/Forall2_nth[size_d legal] content] ->]]; last first.
  split=> [i|i j allowed].
    have /optionsP[j chosen allowed] := legal i (ltn_ord i).
    by exists j; rewrite // ffunE chosen valK.
  apply/(gainsE _ _ _ size_d)/content; last by apply/optionsP; exists j.
  by apply/InP; rewrite agentsE map_f ?mem_enum.
pose d := [seq val (odflt i (D i)) | i <- enum 'I_n].
have size_d : size d = n by rewrite size_map size_enum_ord.
have entry i : nth 0%N d i = odflt i (D i) by rewrite (nth_map i) ?size_enum_ord // nth_ord_enum.
have DE : D = profile_of g d.
  by apply/ffunP=> i; rewrite ffunE entry valK; have [j -> _] := legal i.
exists d; last exact: DE.
split=> [|k l /InP].
  apply/Forall2_nth; split=> // k small; apply/(optionsP (Ordinal small)).
  by rewrite (entry (Ordinal small)); have [j -> allowed] := legal (Ordinal small); exists j.
rewrite agentsE => /mapP[i _ ->] /optionsP[j -> allowed].
by apply/(gainsE _ _ _ size_d); rewrite -DE; apply: content.
Qed.

Lemma equilibria_listed l : Decision.Decision.equilibria g xpredT = l ->
  forall D, equilibrium G D <-> exists2 d, List.In d l & D = profile_of g d.
Proof.
move=> /Decision.Decision.list_all listed D; rewrite equilibrium_agrees.
by split=> -[d /listed stable ->]; exists d.
Qed.
End Numbers.
