(* Twins are sibling places with equal subtrees. Swapping them gives another seating of the same
   profile. In the seating that comes first in dictionary order, their agents therefore rise. *)
From mathcomp Require Import all_ssreflect zify.
From ExactLD Require Import Shapes.
Set Implicit Arguments.
Unset Strict Implicit.

Implicit Types d h s : seq nat.

(* A guess, for a shape in preorder. `twins` tests it. *)
Definition swap s p q :=
  let is_outside v := (nth 0 s v < p) || (nth 0 s v == v) in
  let span := (find is_outside (iota p.+1 (size s - p.+1))).+1 in
  mkseq (fun v => if p <= v < p + span then v + q - p
                  else if q <= v < q + span then v + p - q else v) (size s).

Definition twins s p q :=
  let order := swap s p q in
  if (p < q < size s) && (nth 0 order p == q) && (take p order == iota 0 p) then
    if shape_of s order == s then is_order (size s) order else false
  else false.

Section First.
Variable n : nat.

(* A seating as a number in base n. *)
Fixpoint rank h := if h is x :: rest then x * n ^ size rest + rank rest else 0.

Lemma rank_small h : all (gtn n) h -> rank h < n ^ size h.
Proof. by elim: h => //= x h IH /andP[small /IH]; rewrite expnS; nia. Qed.

Lemma rank_first h h' p : size h = size h' -> all (gtn n) h' -> take p h = take p h' ->
  rank h <= rank h' -> nth 0 h p <= nth 0 h' p.
Proof.
elim: h h' p => [|x h IH] [|y h'] [|p] //= [same] /andP[_ small]; rewrite same.
  by have := rank_small small; nia.
by case=> -> alike; rewrite leq_add2l; apply: IH.
Qed.

Lemma twins_can_rise d h : is_order n h -> exists h',
  [/\ is_order n h', shape_of d h' = shape_of d h
    & forall p q, twins (shape_of d h) p q -> nth 0 h' p <= nth 0 h' q].
Proof.
move=> ordered; set s := shape_of d h.
have size_s : size s = n by rewrite size_map (order_size ordered).
pose taken r := has (fun h' => (shape_of d h' == s) && (rank h' == r)) (permutations (iota 0 n)).
have is_taken h' : is_order n h' -> shape_of d h' = s -> taken (rank h').
  by move=> ? same; apply/hasP; exists h'; rewrite ?mem_permutations ?same ?eqxx.
have [_ /hasP[first + /andP[/eqP fits /eqP<-]] least] :=
  ex_minnP (ex_intro taken _ (is_taken h ordered erefl)).
rewrite mem_permutations => seated; exists first; split=> // p q; rewrite /twins.
move: (swap s p q) => order; case: ifP => // /andP[/andP[/andP[pq qn] /eqP<-] /eqP start].
case: eqP => // symmetry; rewrite size_s in qn * => swapped.
have size_first := order_size seated.
have seated' : is_order n (map (nth 0 first) order).
  by apply: perm_trans (reordered _) seated; rewrite size_first.
rewrite -(nth_map 0 0 (nth 0 first)) ?(order_size swapped) ?(ltn_trans pq) //.
apply: rank_first; first by rewrite size_first (order_size seated').
- by apply/allP=> x; rewrite (order_mem seated').
- by rewrite -map_take start map_nth_iota0 // size_first; lia.
by apply/least/is_taken; rewrite // -shape_of_shape ?fits ?size_first ?(order_uniq seated).
Qed.
End First.
