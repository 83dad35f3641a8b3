(* The checker behind `check --coq`, and its soundness. It takes the game, the certificate's shapes
   and the claimed list as data. It confirms that no shape is missing, seats the agents in each by a
   search of its own, and compares what it finds with the list. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra zify.
From ExactLD Require Plain.
From ExactLD Require Import Definitions Reading Accrual Rules Agreement Shapes Twins Search Seating.
Set Implicit Arguments.
Unset Strict Implicit.

(* The function f, with its first n values computed only once. *)
Definition memo A n (f : nat -> A) :=
  let table := mkseq f n in fun i => if drop i table is value :: _ then value else f i.
Definition memo2 A n (f : nat -> nat -> A) := memo n (fun i => memo n (f i)).

Lemma memoE A n (f : nat -> A) i : memo n f i = f i.
Proof.
rewrite /memo; case: (ltnP i n) => small; last by rewrite drop_oversize ?size_mkseq.
by rewrite (drop_nth (f i)) ?size_mkseq ?nth_mkseq.
Qed.

Lemma memo2E A n (f : nat -> nat -> A) i j : memo2 n f i j = f i j.
Proof. by rewrite /memo2 !memoE. Qed.

Lemma eq_stable n parent may may' score score' brings brings' h :
  may =2 may' -> score =1 score' -> brings =2 brings' ->
  stable n parent may score brings h = stable n parent may' score' brings' h.
Proof.
move=> mays scores bring; rewrite /stable !everyE; apply: eq_all => p; rewrite !everyE mays.
by congr andb; apply: eq_all => v; rewrite /worth mays !scores !bring.
Qed.

Inductive verdict :=
  Accepted | Uncovered_game | Missing_shape | Unlisted_equilibrium | Wrongly_listed.

Section Checker.
Variable g : Plain.game.
Notation n := (length (Plain.players g)).
Notation G := (game_of g).
Notation places := (iota 0 n).
Notation is_live d := (Plain.wins g d (Plain.agents g)).

Definition profile_at (s h : seq nat) := [seq nth 0 h (nth 0 s (index a h)) | a <- places].

(* Gurus with delegators are seated first, since the worth of every move depends on them. *)
Definition delay (s : seq nat) v := if (nth 0 s v == v) && (1 < count_mem v s) then 0 else n.

Definition equilibria_of may score s :=
  let parent := nth 0 s in let willing := willing n parent score (brings g s) in
  if every (fun v => ~~ nilp (willing v)) (rev places) then
    let start := memo n willing in
    if is_crowded n start then [::] else
    let brings := memo2 n (brings g s) in
    let found :=
      search n parent may (memo2 n (twins s)) score brings (memo n (delay s)) n places start in
    let is_right h := let d := profile_at s h in
      [&& stable n parent may score brings (nth 0 h), is_order n h, all (gtn n) d,
          shape_of d h == s & is_live d] in
    [seq profile_at s h | h <- found & is_right h]
  else [::].

Definition check (given listed : seq (seq nat)) :=
  if ~~ covered g then Uncovered_game else
  let given := as_set (map standard given) in
  if ~~ subseq (shapes n) given then Missing_shape else
  let found := as_set (flatten (map (equilibria_of (memo2 n (may g)) (memo n (score g))) given)) in
  if ~~ subseq found (as_set listed) then Unlisted_equilibrium
  else if ~~ subseq (as_set listed) found then Wrongly_listed else Accepted.

Section Covered.
Hypothesis is_covered : covered g.
Notation equilibria_of := (equilibria_of (memo2 n (may g)) (memo n (score g))).
Notation live := (live (weight G) (quota G)).

Lemma found_is_right s d : d \in equilibria_of s ->
  equilibrium G (profile_of g d) /\ live (profile_of g d).
Proof.
rewrite /Checker.equilibria_of; case: ifP => _; last by rewrite in_nil => /notF[].
case: ifP => [_|_ /mapP[h]]; first by rewrite in_nil => /notF[].
rewrite mem_filter => /andP[+ _] chosen; rewrite -chosen => /and5P[+ ordered plays /eqP fits alive].
have size_d : size d = n by rewrite chosen size_map size_iota.
rewrite (eq_stable _ _ _ (memo2E _ _) (memoE _ _) (memo2E _ _)) -fits.
by move/(stable_is_equilibrium is_covered size_d plays ordered); split; last exact/live_agrees.
Qed.

Variable d : seq nat.
Hypotheses (size_d : size d = n) (all_play : all (gtn n) d).
Hypotheses (is_stable : equilibrium G (profile_of g d)) (alive : live (profile_of g d)).

Lemma has_a_shape : exists2 h, is_order n h & shape_of d h \in shapes n.
Proof.
apply: no_shape_is_missing => h x agent; rewrite -[x]/(val (Ordinal agent)).
have : Ordinal agent \in accrued (profile_of g d) setT.
  have := all_have_gurus (fine is_covered) (equal_weights is_covered) (Ordinal agent) is_stable.
  by rewrite -has_guru => /(_ alive)[? ->].
have chosen a b : profile_of g d a = Some b -> nth 0 d a = b.
  by rewrite ffunE; case: insubP => // ? _ <- [->].
move: (Ordinal agent).
apply: accrued_ind => [a _ /eqP/chosen votes|a b _ _ /chosen follows _ IH] new.
  by exists a; rewrite votes mem_head.
by have [inside|/IH //] := boolP (val b \in h); exists a; rewrite follows in_cons inside orbT.
Qed.

Lemma is_found h0 : is_order n h0 -> d \in equilibria_of (shape_of d h0).
Proof.
case/(twins_can_rise d)=> h [ordered <- rise]; set s := shape_of d h in rise *.
have whole : map (nth 0 h) places = h by rewrite -(order_size ordered); apply: mkseq_nth.
have seats_all : is_order n (map (nth 0 h) places) by rewrite whole.
have restored : profile_at s h = d.
  rewrite -[RHS](mkseq_nth 0) size_d; apply/eq_in_map => a; rewrite -(perm_mem ordered) => seated.
  rewrite (delegate_at_parent size_d all_play ordered) ?nth_index //.
  by rewrite -(order_size ordered) index_mem.
have may_vote a : memo2 n (may g) a a by rewrite memo2E /may eqxx.
have stays brings' : brings' =2 brings g s ->
    stable n (nth 0 s) (memo2 n (may g)) (memo n (score g)) brings' (nth 0 h).
  move=> same; rewrite (eq_stable _ _ _ (memo2E _ _) (memoE _ _) same).
  exact/(stable_is_equilibrium is_covered size_d all_play ordered).
have willing := willing_holds (stays _ (fun _ _ => erefl)) seats_all may_vote (@brings_a_place g s).
rewrite /Checker.equilibria_of everyE all_rev ifT; last first.
  by apply/allP=> v; rewrite mem_iota => /willing; case: Search.willing.
set start := memo n (Search.willing _ _ _ _).
have started : holds n (nth 0 h) start by move=> v /willing; rewrite /start memoE.
rewrite (not_crowded seats_all started); apply/mapP; exists h => //.
rewrite mem_filter restored (stays _ (memo2E _ _)) ordered all_play eqxx.
have /(live_agrees size_d)-> := alive; rewrite -{1}whole; apply: search_finds => //.
- exact/stays/memo2E.
- by move=> p q; rewrite memo2E; apply: rise.
- by move=> p v; rewrite memo2E; apply: brings_a_place.
by apply/allP=> p; rewrite mem_iota.
Qed.
End Covered.

Theorem sound given listed : check given listed = Accepted ->
  forall D, equilibrium G D /\ live (weight G) (quota G) D <-> D \in map (profile_of g) listed.
Proof.
rewrite /check; case: (boolP (covered g)) => //= is_covered; set found := as_set (flatten _).
case: ifPn => // /negPn/mem_subseq every_shape; case: ifPn => // /negPn/mem_subseq all_listed.
case: ifPn => // /negPn/mem_subseq all_found _ D; split=> [[is_stable alive]|/mapP[d]]; last first.
  rewrite -mem_as_set => /all_found; rewrite mem_as_set.
  by move=> /flatten_mapP[s _ /found_is_right + ->]; apply.
pose d := [seq val (odflt a (D a)) | a <- enum 'I_n].
have size_d : size d = n by rewrite size_map size_enum_ord.
have all_play : all (gtn n) d by apply/allP=> _ /mapP[a _ ->]; apply: ltn_ord.
have entry (a : 'I_n) : nth 0 d a = odflt a (D a).
  by rewrite (nth_map a) ?size_enum_ord // nth_ord_enum.
have same : D = profile_of g d.
  by apply/ffunP=> a; rewrite ffunE entry valK; have [b -> _] := is_stable.1 a.
rewrite same in is_stable alive *; apply: map_f; rewrite -mem_as_set; apply: all_listed.
have [h ordered /every_shape there] := has_a_shape is_covered is_stable alive.
by rewrite mem_as_set; apply/flatten_mapP; exists (shape_of d h); last exact: is_found.
Qed.
End Checker.
