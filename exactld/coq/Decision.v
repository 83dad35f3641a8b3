From ExactLD Require Import Plain.
(* A fast test of `equilibrium`, and the proof that it is right. It tallies coalitions by accrued
   weight, tree by tree, in each half of the forest, and then matches the halves. *)
From Coq Require Import Bool List ZArith QArith Lia ZifyBool Permutation.

Module Decision.
Local Unset Lia Cache. (* It would leave a file behind. *)
Import ListNotations.
Close Scope Q_scope.

(* forallb, but it stops at the first failure. *)
Fixpoint every {A} (test : A -> bool) (l : list A) : bool :=
  match l with [] => true | x :: rest => if test x then every test rest else false end.

Lemma every_spec {A} test (l : list A) : every test l = true <-> forall x, In x l -> test x = true.
Proof.
  rewrite <- forallb_forall. induction l as [|x l IH]; simpl; [easy | now destruct (test x)].
Qed.

Lemma member_spec C i : member C i = true <-> In i C.
Proof.
  unfold member. rewrite existsb_exists. setoid_rewrite Nat.eqb_eq.
  split; [now intros (x & H & ->) | eauto].
Qed.

Lemma member_app E C i : ~ In i E -> member (E ++ C) i = member C i.
Proof. intro. apply eq_true_iff_eq. rewrite !member_spec, in_app_iff. tauto. Qed.

Definition rearranges (l l' : list nat) : bool := (length l' <=? length l) && every (member l') l.

Lemma rearranges_spec l l' : NoDup l -> rearranges l l' = true -> Permutation l l'.
Proof.
  intros once [short all]%andb_prop. apply NoDup_Permutation_bis; [easy | now apply Nat.leb_le |].
  intros x H. apply member_spec. revert x H. now apply every_spec.
Qed.

Lemma apart (l l' : list nat) : NoDup (l ++ l') ->
  NoDup l /\ NoDup l' /\ forall x, In x l -> ~ In x l'.
Proof.
  induction l as [|a l IH]; simpl; [now auto using NoDup_nil |].
  rewrite !NoDup_cons_iff, in_app_iff. intros [fresh (? & ? & ?)%IH].
  repeat split; auto. intros x [<- | ?]; auto.
Qed.

Open Scope Z_scope.

Lemma sum_app {A} (f : A -> Z) l l' : sum f (l ++ l') = sum f l + sum f l'.
Proof. induction l; simpl; lia. Qed.

Lemma sum_ext {A} (f f' : A -> Z) l : (forall x, f x = f' x) -> sum f l = sum f' l.
Proof. intro H. induction l; simpl; congruence. Qed.

Lemma sum_order {A} (f : A -> Z) l l' : Permutation l l' -> sum f l = sum f l'.
Proof. induction 1; simpl; lia. Qed.

Lemma over_app l l' C f : over (l ++ l') C f = over l C (fun D => over l' D f).
Proof. revert C. induction l; simpl; congruence. Qed.

Lemma over_ext l C f f' :
  (forall E, incl E l -> f (E ++ C) = f' (E ++ C)) -> over l C f = over l C f'.
Proof.
  revert C. induction l as [|a l IH]; intros C H; simpl; [now apply (H []) |].
  f_equal; apply IH; intros E inside; [| auto using incl_tl].
  specialize (H (E ++ [a])). rewrite <- app_assoc in H.
  apply H, incl_app; [now apply incl_tl | intros x [<- | []]; now left].
Qed.

Definition subsets (l : list nat) : Z := fold_right (fun _ => Z.double) 1 l.

Lemma over_const l C c : over l C (fun _ => c) = subsets l * c.
Proof.
  revert C. induction l; intro; cbn [over subsets fold_right]; [lia |].
  rewrite !IHl, Z.double_spec. unfold subsets. lia.
Qed.

Lemma over_order f l l' : (forall C D, (forall x, member C x = member D x) -> f C = f D) ->
  Permutation l l' -> forall C, over l C f = over l' C f.
Proof.
  intro by_members.
  assert (same : forall l C D, (forall x, member C x = member D x) -> over l C f = over l D f).
  { intro r. induction r; simpl; auto. intros C D H. f_equal; apply IHr; auto.
    intro x. simpl. now rewrite H. }
  induction 1; intro C; simpl; try congruence.
  rewrite (same l (x :: y :: C) (y :: x :: C)); [lia |].
  intro z. simpl. now destruct (z =? x)%nat, (z =? y)%nat.
Qed.

(* Pairs of a weight and how many coalitions accrue it, in rising order. *)
Definition tally := list (Z * Z).
Definition score (t : tally) (f : Z -> Z) : Z := sum (fun entry => f (fst entry) * snd entry) t.
Definition shift (w : Z) : tally -> tally := map (fun entry => (w + fst entry, snd entry)).
Definition scale (c : Z) : tally -> tally := map (fun entry => (fst entry, c * snd entry)).

Fixpoint merge (s : tally) : tally -> tally :=
  match s with
  | [] => fun t => t
  | (x, a) :: s' => fix into t :=
      match t with
      | [] => s
      | (y, b) :: t' =>
          match x ?= y with
          | Lt => (x, a) :: merge s' t
          | Eq => (x, a + b) :: merge s' t'
          | Gt => (y, b) :: into t'
          end
      end
  end.

Lemma score_shift w t f : score (shift w t) f = score t (fun x => f (w + x)).
Proof. unfold score. induction t; simpl; lia. Qed.

Lemma score_scale c t f : score (scale c t) f = c * score t f.
Proof. unfold score. induction t; simpl; lia. Qed.

Lemma score_merge s t f : score (merge s t) f = score s f + score t f.
Proof.
  unfold score. revert t. induction s as [|[x a] s IH]; [easy |].
  induction t as [|[y b] t IHt]; simpl in *; [lia |].
  destruct (Z.compare_spec x y); subst; simpl; rewrite ?IH, ?IHt; simpl; lia.
Qed.

(* The pairs of an entry of s and a need that it meets, in one pass if both rise. *)
Fixpoint sweep (s : tally) : tally -> Z -> Z :=
  match s with
  | [] => fun _ _ => 0
  | (x, a) :: s' => fix along needs met :=
      match needs with
      | (y, b) :: rest => if y <=? x then along rest (met + b) else a * met + sweep s' needs met
      | [] => a * met + sweep s' [] met
      end
  end.

Fixpoint rising (t : tally) : bool :=
  match t with
  | (x, _) :: ((y, _) :: _) as rest => if x <=? y then rising rest else false
  | _ => true
  end.

Lemma rising_tail e t : rising (e :: t) = true -> rising t = true.
Proof. destruct e as [x a], t as [|[y b] t]; [easy |]. cbn [rising]. now destruct (x <=? y). Qed.

Lemma score_rising t f f' : forall x a, rising ((x, a) :: t) = true ->
  (forall y, x <= y -> f y = f' y) -> score ((x, a) :: t) f = score ((x, a) :: t) f'.
Proof.
  induction t as [|[y b] t IH]; intros x a up same;
    unfold score in *; cbn [sum fold_right fst] in *.
  - now rewrite same.
  - rewrite (same x), (IH y b (rising_tail _ _ up)); [easy | | easy].
    cbn [rising] in up. destruct (Z.leb_spec x y); [intros; apply same; lia | easy].
Qed.

Lemma sweep_spec s : rising s = true -> forall needs, rising needs = true -> forall met,
  sweep s needs met = score s (fun x => met + score needs (fun y => Z.b2z (y <=? x))).
Proof.
  induction s as [|[x a] s IH]; [easy |]. intro up. specialize (IH (rising_tail _ _ up)).
  assert (next : forall needs met, rising needs = true ->
    score needs (fun y => Z.b2z (y <=? x)) = 0 -> a * met + sweep s needs met =
    score ((x, a) :: s) (fun x => met + score needs (fun y => Z.b2z (y <=? x)))).
  { intros needs met up' unmet. rewrite IH by easy. unfold score in *. simpl. lia. }
  induction needs as [|[y b] needs IH']; intros up' met; [now apply next |].
  cbn [sweep] in *. destruct (Z.leb_spec y x).
  - rewrite (IH' (rising_tail _ _ up')). apply score_rising; [easy |]. intros z ?.
    unfold score. simpl. lia.
  - apply next; [easy |]. rewrite (score_rising _ _ (fun _ => 0)) by (easy || lia).
    unfold score. simpl. clear. now induction needs.
Qed.

Definition reaching (quota : Z) (s t : tally) : Z :=
  let needs := rev' (map (fun entry => (quota - fst entry, snd entry)) t) in
  if rising s && rising needs then sweep s needs 0
  else score s (fun x => score t (fun y => Z.b2z (quota <=? x + y))).

Lemma reaching_spec quota s t :
  reaching quota s t = score s (fun x => score t (fun y => Z.b2z (quota <=? x + y))).
Proof.
  unfold reaching. destruct (_ && _) eqn:both; [| easy]. apply andb_prop in both as [up up'].
  rewrite sweep_spec by easy. apply sum_ext. intro. f_equal. unfold score, rev'.
  rewrite <- rev_alt, <- (sum_order _ _ _ (Permutation_rev _)). clear.
  induction t; simpl in *; [easy |]. rewrite IHt. do 2 f_equal. lia.
Qed.

Inductive forest := Empty | Tree (root : nat) (below beside : forest).

Fixpoint members (f : forest) : list nat :=
  match f with Empty => [] | Tree v below beside => v :: members below ++ members beside end.

(* The first trees, until they have so many members, and the others. *)
Fixpoint cut (room : nat) (f : forest) : forest * forest :=
  match room, f with
  | S less, Tree v below beside =>
      let (first, others) := cut (less - length (members below)) beside in
      (Tree v below first, others)
  | _, _ => (Empty, f)
  end.

Fixpoint grow (depth : nat) (delegators : nat -> list nat) (roots : list nat) : forest :=
  match depth with
  | O => Empty
  | S less => fold_right (fun v => Tree v (grow less delegators (delegators v))) Empty roots
  end.

Section Game.
Variable g : game.

Fixpoint value (f : forest) (C : list nat) : Z :=
  match f with
  | Empty => 0
  | Tree v below beside =>
      (if member C v then weight (agent g v) + value below C else 0) + value beside C
  end.

(* Agent i is present, or absent, in all the coalitions counted. The others are free. *)
Section Counting.
Variables (i : nat) (present : bool).

Fixpoint free (f : forest) : list nat :=
  match f with
  | Empty => []
  | Tree v below beside => (if (v =? i)%nat then [] else [v]) ++ free below ++ free beside
  end.

Fixpoint count (f : forest) (t : tally) : tally :=
  match f with
  | Empty => t
  | Tree v below beside =>
      let t := count beside t in
      let with_root := shift (weight (agent g v)) (count below t) in
      let without := scale (subsets (free below)) t in
      if (v =? i)%nat then if present then with_root else without else merge with_root without
  end.

Lemma free_members f v : In v (members f) -> v = i \/ In v (free f).
Proof.
  induction f as [|u]; simpl; [easy |]. rewrite !in_app_iff.
  destruct (Nat.eqb_spec u i); simpl; intuition (subst; auto).
Qed.

Lemma not_free f : ~ In i (free f).
Proof.
  induction f as [|u]; simpl; [easy |]. rewrite !in_app_iff.
  destruct (Nat.eqb_spec u i); simpl; tauto.
Qed.

Lemma value_app f E C : (forall v, In v (members f) -> ~ In v E) -> value f (E ++ C) = value f C.
Proof.
  induction f; simpl; [easy |]. intro H. now rewrite member_app, IHf1, IHf2 by auto with datatypes.
Qed.

Definition untouched (l C : list nat) := member C i = present /\ forall v, In v l -> ~ In v C.

Lemma untouched_app l E C : ~ In i E -> (forall v, In v E -> ~ In v l) ->
  untouched l C -> untouched l (E ++ C).
Proof.
  intros ? new [? old]. split; [now rewrite member_app |].
  intros v ? [?|?]%in_app_or; [now apply (new v) | now apply (old v)].
Qed.

Lemma count_spec f : NoDup (free f) -> forall t h C, untouched (free f) C ->
  score (count f t) h = over (free f) C (fun D => score t (fun x => h (x + value f D))).
Proof.
  induction f as [|v below IH beside IH']; simpl.
  { intros. apply sum_ext. intro. now rewrite Z.add_0_r. }
  intros (_ & (once & once' & separate)%apart & fresh)%apart t h.
  specialize (IH once). specialize (IH' once').
  pose proof (not_free below). pose proof (not_free beside).
  assert (root_out : forall E l, incl E l -> incl l (free below ++ free beside) -> ~ In v E).
  { intros E l El inside there%El%inside. destruct (Nat.eqb_spec v i) as [-> |].
    - apply in_app_or in there. tauto.
    - apply (fresh v); simpl; auto. }
  assert (step : forall C, untouched (free below ++ free beside) C ->
    over (free below ++ free beside) C
      (fun D => score t (fun x => h (x + value (Tree v below beside) D))) =
    if member C v then score (shift (weight (agent g v)) (count below (count beside t))) h
    else score (scale (subsets (free below)) (count beside t)) h).
  { intros C [state unused]. rewrite over_app, score_shift, score_scale, <- (over_const _ C).
    rewrite (IH _ _ C) by (split; auto with datatypes).
    destruct (member C v) eqn:root; apply over_ext; intros E inside;
      (rewrite (IH' _ _ (E ++ C))
        by (apply untouched_app; [auto | auto | split; auto with datatypes]));
      apply over_ext; intros E' inside'; apply sum_ext; intro; simpl;
      rewrite !member_app, root by eauto with datatypes; do 2 f_equal.
    rewrite (value_app below E'); [lia |].
    intros u [-> | ?]%free_members ?%inside'; [easy | now apply (separate u)]. }
  simpl in step. intros C [state unused]. destruct (Nat.eqb_spec v i) as [-> | other]; simpl in *.
  - rewrite step, state by easy. now destruct present.
  - rewrite score_merge, !step.
    + simpl. rewrite Nat.eqb_refl. destruct (member C v) eqn:root; [| easy].
      apply member_spec in root. now destruct (unused v); auto.
    + split; auto.
    + apply (untouched_app _ [v]); simpl; [tauto | auto | split; auto].
Qed.

(* Counting on top of a tally is counting afresh for each of its entries. *)
Lemma count_afresh f : forall t h,
  score (count f t) h = score t (fun x => score (count f [(0, 1)]) (fun y => h (x + y))).
Proof.
  assert (ext : forall t h h', (forall x, h x = h' x) -> score t h = score t h').
  { intros t h h' same. apply sum_ext. intro. now rewrite same. }
  assert (add : forall t h h', score t h + score t h' = score t (fun x => h x + h' x)).
  { unfold score. induction t; intros; simpl; rewrite <- ?IHt; lia. }
  assert (times : forall t c h, c * score t h = score t (fun x => c * h x)).
  { unfold score. induction t; intros; simpl; rewrite <- ?IHt; lia. }
  induction f as [|v below IH beside IH']; intros t h.
  { apply ext. intro. unfold score. simpl. rewrite !Z.add_0_r. lia. }
  cbn [count]. set (w := weight (agent g v)). set (c := subsets (free below)).
  pose (afresh (step : tally -> tally) := score (step (count beside t)) h =
    score t (fun x => score (step (count beside [(0, 1)])) (fun y => h (x + y)))).
  assert (with_root : afresh (fun t => shift w (count below t))).
  { red. rewrite score_shift, IH, IH'. apply ext. intro. rewrite score_shift, (IH (count _ _)).
    do 2 (apply ext; intro). f_equal. lia. }
  assert (without : afresh (scale c)).
  { red. rewrite score_scale, IH', times. apply ext. intro. now rewrite score_scale. }
  destruct (v =? i)%nat; [now destruct present |].
  rewrite score_merge, with_root, without, add. apply ext. intro. now rewrite score_merge.
Qed.

Lemma count_cut f t : forall room,
  count f t = count (fst (cut room f)) (count (snd (cut room f)) t).
Proof.
  induction f as [|v below _ beside IH]; intros [|room]; try easy.
  cbn [count cut]. rewrite (IH (room - length (members below))%nat). now destruct cut.
Qed.

Definition winning (f : forest) : Z :=
  let (first, others) := cut (Nat.div2 (length (members f))) f in
  reaching (quota g) (count others [(0, 1)]) (count first [(0, 1)]).

Lemma winning_spec f : winning f = score (count f [(0, 1)]) (fun x => Z.b2z (quota g <=? x)).
Proof.
  unfold winning. rewrite (count_cut f _ (Nat.div2 (length (members f)))). destruct cut.
  symmetry. now rewrite reaching_spec, count_afresh.
Qed.
End Counting.

Section Profile.
Variable d : profile.
Let chain_of := chain (length d) d.

Fixpoint same (l l' : list nat) : bool :=
  match l, l' with
  | [], [] => true
  | x :: r, y :: r' => if (x =? y)%nat then same r r' else false
  | _, _ => false
  end.

Lemma same_spec l l' : same l l' = true -> l = l'.
Proof.
  revert l'. induction l as [|x l IH]; intros [|y l']; simpl; try easy.
  destruct (Nat.eqb_spec x y); [now intros ->%IH; subst | easy].
Qed.

(* The forest is grown without a proof, and then compared with the chains. *)
Fixpoint placed (path : list nat) (f : forest) : bool :=
  match f with
  | Empty => true
  | Tree v below beside =>
      match chain_of v with
      | Some c => same c (v :: path) && placed (v :: path) below && placed path beside
      | None => false
      end
  end.

Definition guruless := filter (fun v => match chain_of v with None => true | _ => false end).
Let share C v := if accrues d C v then weight (agent g v) else 0.

Lemma placed_spec C f : forall path, placed path f = true ->
  sum (share C) (members f) = if forallb (member C) path then value f C else 0.
Proof.
  induction f as [|v below IH beside IH']; intro path; simpl; [now destruct forallb |].
  unfold share at 1, accrues. fold chain_of. destruct (chain_of v); [| easy].
  intros [[->%same_spec inner%IH]%andb_prop outer%IH']%andb_prop.
  rewrite sum_app, inner, outer. simpl. destruct (member C v), (forallb _ path); simpl; lia.
Qed.

Lemma guruless_spec C l : sum (share C) (guruless l) = 0.
Proof.
  induction l as [|v l IH]; simpl; [easy |]. destruct (chain_of v) eqn:none; [easy |].
  simpl. unfold share at 1, accrues. fold chain_of. now rewrite none.
Qed.

Lemma wins_by_members C D : (forall x, member C x = member D x) -> wins g d C = wins g d D.
Proof.
  intro H. unfold wins. f_equal. apply sum_ext. intro v. unfold accrues.
  destruct chain as [c|]; [| easy].
  replace (forallb (member D) c) with (forallb (member C) c); [easy |].
  induction c; simpl; congruence.
Qed.

Definition fast_swings (i : nat) : Z :=
  let pairs := combine (agents g) d in
  let gurus := map fst (filter (fun p => fst p =? snd p)%nat pairs) in
  let delegating := filter (fun p => negb (fst p =? snd p)%nat) pairs in
  let f := grow (length d) (fun v => map fst (filter (fun p => snd p =? v)%nat delegating)) gurus in
  let idle := guruless (others g i) in
  if placed [] f && rearranges (agents g) (guruless (agents g) ++ members f)
     && rearranges (others g i) (idle ++ free i f)
  then subsets idle * (winning i true f - winning i false f)
  else swings g d i.

Lemma fast_swings_spec i : fast_swings i = swings g d i.
Proof.
  unfold fast_swings. generalize (guruless (others g i)) as idle. intro idle. cbv zeta.
  set (f := grow _ _ _). clearbody f. destruct (_ && _) eqn:checks; [| easy].
  assert (once : NoDup (others g i)) by apply NoDup_filter, seq_NoDup.
  apply andb_prop in checks as [[fits everyone]%andb_prop order].
  apply rearranges_spec in everyone; [| apply seq_NoDup]. apply (rearranges_spec _ _ once) in order.
  destruct (apart _ _ (Permutation_NoDup order once)) as (_ & once' & separate).
  assert (not_other : ~ In i (others g i)).
  { intros [_ H]%filter_In. now rewrite Nat.eqb_refl in H. }
  assert (half : forall present C, untouched i present (free i f) C ->
    over (others g i) C (fun D => Z.b2z (wins g d D)) = subsets idle * winning i present f).
  { intros present C start.
    rewrite (over_order _ _ (idle ++ free i f)), over_app, <- (over_const _ C);
      [| now intros ? ? ->%wins_by_members | easy].
    apply over_ext. intros E inside. rewrite winning_spec, (count_spec _ _ _ once' _ _ (E ++ C)).
    - apply over_ext. intros E' _. unfold wins. fold (share (E' ++ E ++ C)).
      rewrite (sum_order _ _ _ everyone), sum_app, guruless_spec, (placed_spec _ _ _ fits).
      unfold score. simpl. lia.
    - apply untouched_app; auto. contradict not_other. rewrite order. auto with datatypes. }
  unfold swings. rewrite (half true), (half false); [lia | now split |].
  split; simpl; [now rewrite Nat.eqb_refl |]. intros v ? [<- | []]. now apply (not_free i f).
Qed.
End Profile.

Close Scope Z_scope.

Definition fast_utility (d : profile) (i : nat) : Q :=
  match guru d i with
  | Some j =>
      let swings := match alpha_num g with O => 0%Z | _ => fast_swings d i end in
      raise (inject_Z swings / raise 2 (length (players g) - 1)) (alpha_num g)
      * raise (accuracy (agent g j)) (alpha_den g)
  | None => 0
  end.

Lemma fast_utility_spec d i : fast_utility d i = utility g d i.
Proof. unfold fast_utility, utility. rewrite fast_swings_spec. now destruct (alpha_num g). Qed.

Definition content (d : profile) (i : nat) : bool :=
  match filter (fun j => negb (same (change d i j) d)) (options g i) with
  | [] => true
  | moves => let now := fast_utility d i in
             every (fun j => Qle_bool (fast_utility (change d i j) i) now) moves
  end.

Lemma content_spec d i : content d i = true <->
  forall j, In j (options g i) -> (utility g (change d i j) i <= utility g d i)%Q.
Proof.
  unfold content. set (moves := filter _ _). set (test := fun j : nat => Qle_bool _ _).
  transitivity (every test moves = true); [now destruct moves |].
  rewrite every_spec. unfold moves, test. setoid_rewrite filter_In. setoid_rewrite Qle_bool_iff.
  split; intros H j; specialize (H j); rewrite !fast_utility_spec in *; [| tauto].
  destruct (same _ _) eqn:stays; [| tauto]. apply same_spec in stays as ->. intro. apply Qle_refl.
Qed.

Fixpoint legal (l : list nat) (d : profile) : bool :=
  match l, d with
  | [], [] => true
  | i :: l, j :: d => member (options g i) j && legal l d
  | _, _ => false
  end.

Lemma legal_spec l d : legal l d = true <-> Forall2 (fun i j => In j (options g i)) l d.
Proof.
  split.
  - revert d. induction l; intros [|j d]; cbn [legal]; try easy.
    intros [?%member_spec ?]%andb_prop. auto.
  - induction 1; [easy |]. apply andb_true_intro. now rewrite member_spec.
Qed.

Definition decide (d : profile) : bool :=
  if legal (agents g) d then every (content d) (agents g) else false.

Lemma decide_spec d : decide d = true <-> equilibrium g d.
Proof.
  unfold decide, equilibrium. rewrite <- andb_lazy_alt, andb_true_iff, legal_spec, every_spec.
  setoid_rewrite content_spec. intuition.
Qed.

Lemma confirm d : decide d = true -> equilibrium g d.
Proof. apply decide_spec. Qed.

Lemma refute d : decide d = false -> ~ equilibrium g d.
Proof. rewrite <- decide_spec. congruence. Qed.

Fixpoint profiles (l : list nat) : list profile :=
  match l with
  | [] => [[]]
  | i :: l => let rest := profiles l in flat_map (fun j => map (cons j) rest) (options g i)
  end.

Definition equilibria (wanted : profile -> bool) : list profile :=
  filter (fun d => if wanted d then decide d else false) (profiles (agents g)).

Lemma equilibria_spec wanted d : In d (equilibria wanted) <-> equilibrium g d /\ wanted d = true.
Proof.
  unfold equilibria. rewrite filter_In, <- andb_lazy_alt, andb_true_iff, decide_spec.
  enough (equilibrium g d -> In d (profiles (agents g))) by tauto.
  intros [chosen _]. induction chosen; [now left |]. apply in_flat_map. eauto using in_map.
Qed.

Lemma list_all l : equilibria (fun _ => true) = l -> forall d, equilibrium g d <-> In d l.
Proof. intros <- d. rewrite equilibria_spec. tauto. Qed.

Lemma list_live l : equilibria (fun d => wins g d (agents g)) = l ->
  forall d, equilibrium g d /\ live g d <-> In d l.
Proof. intros <- d. now rewrite equilibria_spec. Qed.

Lemma none : equilibria (fun _ => true) = [] -> forall d, ~ equilibrium g d.
Proof. intros H d. now rewrite (list_all _ H). Qed.

Lemma none_live : equilibria (fun d => wins g d (agents g)) = [] ->
  forall d, ~ (equilibrium g d /\ live g d).
Proof. intros H d. now rewrite (list_live _ H). Qed.

Fixpoint equal_fractions (l l' : list Q) : bool :=
  match l, l' with
  | [], [] => true
  | x :: rest, y :: rest' => Qeq_bool x y && equal_fractions rest rest'
  | _, _ => false
  end.

Lemma indices d l :
  let fast_DB i := (inject_Z (fast_swings d i) / raise 2 (length (players g) - 1))%Q in
  equal_fractions (map fast_DB (agents g)) l = true -> Forall2 Qeq (map (DB g d) (agents g)) l.
Proof.
  cbv zeta. revert l. induction (agents g) as [|i rest IH]; intros [|x l];
    [constructor | easy | easy |].
  cbn [map equal_fractions]. rewrite fast_swings_spec.
  intros [?%Qeq_bool_iff ?%IH]%andb_prop. auto.
Qed.
End Game.

(* Reduce any kind of claim to its test, and run that. *)
Ltac prove :=
  cbv zeta; try lazymatch goal with |- _ /\ _ => split end;
  lazymatch goal with
  | |- equilibrium _ _ => apply confirm
  | |- ~ equilibrium _ _ => apply refute
  | |- forall _, ~ equilibrium _ _ => apply none
  | |- forall _, ~ _ => apply none_live
  | |- forall _, equilibrium _ _ <-> _ => apply list_all
  | |- forall _, _ <-> _ => apply list_live
  | |- Forall2 _ _ _ => apply indices
  end; vm_compute; reflexivity.
End Decision.
