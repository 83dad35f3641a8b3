(* A list of shapes that misses no forest. A shape lists each place's parent, and a seating lists
   the agent at each place. A forest grows a leaf at a time. After each step its places are put in a
   standard order, so that equal shapes look equal. That order needs no proof: any is a renaming. *)
From mathcomp Require Import all_ssreflect zify.
Set Implicit Arguments.
Unset Strict Implicit.

Implicit Types (d h s order : seq nat) (l : seq (seq nat)).

(* The shape of the profile d, if its agents take the places in the order h. *)
Definition shape_of d h := [seq index (nth 0 d x) h | x <- h].
Definition is_order k h := perm_eq h (iota 0 k).

Section Order.
Variables (k : nat) (h : seq nat).
Hypothesis ordered : is_order k h.

Lemma order_size : size h = k. Proof. by rewrite (perm_size ordered) size_iota. Qed.
Lemma order_uniq : uniq h. Proof. by rewrite (perm_uniq ordered) iota_uniq. Qed.
Lemma order_mem x : (x \in h) = (x < k). Proof. by rewrite (perm_mem ordered) mem_iota. Qed.
Lemma order_nth p : p < k -> nth 0 h p < k.
Proof. by move=> small; rewrite -order_mem mem_nth ?order_size. Qed.
End Order.

Lemma reordered h order : is_order (size h) order -> perm_eq (map (nth 0 h) order) h.
Proof. by move=> ordered; rewrite -{2}(mkseq_nth 0 h); apply: perm_map. Qed.

Lemma shape_of_shape d h order : uniq h -> is_order (size h) order ->
  shape_of (shape_of d h) order = shape_of d (map (nth 0 h) order).
Proof.
move=> once ordered; rewrite [RHS]/shape_of -map_comp; apply/eq_in_map => p /=.
rewrite (order_mem ordered) => small; rewrite (nth_map 0) //; move: (nth 0 d _) => y.
rewrite [RHS]/index find_map; apply: eq_in_find => q /=; rewrite (order_mem ordered) => inside.
apply/eqP/eqP => [same|<-]; last by rewrite index_uniq.
by rewrite same nth_index // -index_mem -same.
Qed.

Fixpoint before s s' := match s, s' with
  | x :: rest, y :: rest' => if Nat.eqb x y then before rest rest' else Nat.ltb x y
  | _, _ => nilp s end.

Fixpoint without_repeats l := match l with
  | s :: (next :: _) as rest =>
      if s == next then without_repeats rest else s :: without_repeats rest
  | _ => l end.

Definition as_set l := without_repeats (sort before l).

Lemma mem_as_set l : as_set l =i l.
Proof.
move=> x; rewrite -(mem_sort before l) /as_set; elim: (sort _ _) => // s [//|next rest] IH.
rewrite [RHS]in_cons -[without_repeats _]/(if _ then without_repeats (next :: rest) else _).
by case: (s =P next) => [->|_]; [rewrite IH in_cons orbA orbb | rewrite in_cons -IH].
Qed.

(* The depths and the places of these trees in preorder, with the deepest trees first. *)
Fixpoint walk (fuel : nat) s (roots : seq nat) : seq nat * seq nat :=
  if fuel is less.+1 then
    let tree v :=
      let below := [seq u <- iota 0 (size s) | Nat.eqb (nth 0 s u) v && ~~ Nat.eqb u v] in
      let (depths, places) := walk less s below in (0 :: map succn depths, v :: places) in
    let trees := sort (fun one other => before other.1 one.1) (map tree roots) in
    (flatten (map fst trees), flatten (map snd trees))
  else ([::], [::]).

Definition standard s :=
  let order := (walk (size s) s [seq v <- iota 0 (size s) | nth 0 s v == v]).2 in
  if is_order (size s) order then shape_of s order else s.

Fixpoint shapes k :=
  if k is less.+1 then as_set [seq standard (rcons s parent) | s <- shapes less, parent <- iota 0 k]
  else [:: [::]].

Lemma standard_renames d h : uniq h ->
  exists2 h', perm_eq h' h & standard (shape_of d h) = shape_of d h'.
Proof.
move=> once; rewrite /standard; move: (walk _ _ _).2 => order; rewrite size_map.
case: ifP => [ordered|_]; last by exists h.
by exists (map (nth 0 h) order); rewrite ?reordered ?shape_of_shape.
Qed.

Section Forest.
Variables (n : nat) (d : seq nat).

(* Whoever is left out of h, some such agent votes or delegates into h. *)
Hypothesis grows : forall h x, x < n -> x \notin h ->
  exists y, [/\ y < n, y \notin h & nth 0 d y \in y :: h].

Lemma shapes_of_parts k : k <= n -> exists h,
  [/\ uniq h, size h = k, {in h, forall x, x < n /\ nth 0 d x \in h} & shape_of d h \in shapes k].
Proof.
elim: k => [|k IH small]; first by exists [::].
have [h [once size_h closed listed]] := IH (ltnW small).
have /allPn[x] : ~~ all (mem h) (iota 0 n).
  by apply/allP=> /(uniq_leq_size (iota_uniq 0 n)); rewrite size_iota size_h leqNgt small.
rewrite mem_iota => /grows/[apply] -[y [agent new attached]].
have once' : uniq (rcons h y) by rewrite rcons_uniq new.
have [h' same renamed] := standard_renames d once'; exists h'; split.
- by rewrite (perm_uniq same).
- by rewrite (perm_size same) size_rcons size_h.
- move=> z; rewrite !(perm_mem same) !mem_rcons => /predU1P[-> //|/closed[-> inside]].
  by rewrite in_cons inside orbT.
rewrite -renamed [shapes _]/shapes -/shapes mem_as_set; apply/allpairsP.
exists (shape_of d h, index (nth 0 d y) (rcons h y)); split=> //.
  by rewrite mem_iota -size_h -(size_rcons h y) index_mem mem_rcons.
rewrite /shape_of map_rcons; congr (standard (rcons _ _)); apply/eq_in_map => z /closed[_ inside].
by rewrite -cats1 index_cat inside.
Qed.

Lemma no_shape_is_missing : exists2 h, is_order n h & shape_of d h \in shapes n.
Proof.
have [h [once size_h closed listed]] := shapes_of_parts (leqnn n); exists h => //.
apply: uniq_perm; rewrite ?iota_uniq //; apply: (uniq_min_size once _ _).2.
  by move=> x /closed[]; rewrite mem_iota.
by rewrite size_iota size_h.
Qed.
End Forest.
