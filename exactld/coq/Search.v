(* The search for the stable seatings of one shape. Each place has a list of candidates, and seating
   an agent strikes some of the others. No stable seating ever loses a candidate that it needs. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From ExactLD Require Import Shapes.
Set Implicit Arguments.
Unset Strict Implicit.

(* `all` and `||`, which stop as soon as the answer is known. *)
Fixpoint every A (test : pred A) (l : seq A) :=
  if l is x :: rest then if test x then every test rest else false else true.
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity).

Lemma everyE A (test : pred A) l : every test l = all test l.
Proof. by elim: l => //= x l ->. Qed.

Fixpoint all_choices (lists : seq (seq nat)) :=
  if lists is first :: rest then [seq x :: h | x <- first, h <- all_choices rest] else [:: [::]].

Lemma mem_all_choices (f : nat -> seq nat) (h : nat -> nat) places :
  {in places, forall p, h p \in f p} -> map h places \in all_choices (map f places).
Proof.
elim: places => //= p places IH inside; apply: allpairs_f; first exact/inside/mem_head.
by apply: IH => q there; apply: inside; rewrite in_cons there orbT.
Qed.

(* Whether the first few of these lists have fewer agents between them than there are lists. *)
Fixpoint crowded (seen : seq nat) (count : nat) (lists : seq (seq nat)) :=
  if lists is first :: rest then
    let seen := [seq a <- first | every (fun b => ~~ Nat.eqb a b) seen] ++ seen in
    (size seen <= count) ||| crowded seen count.+1 rest
  else false.

Lemma pigeonhole (f : nat -> seq nat) (h : nat -> nat) places used seen :
  uniq (map h places ++ used) -> {subset used <= seen} -> {in places, forall p, h p \in f p} ->
  crowded seen (size used) (map f places) = false.
Proof.
elim: places used seen => //= p places IH used seen once old inside; set more := _ ++ seen.
have covered : {subset h p :: used <= more}.
  move=> a /predU1P[->|/old there]; rewrite mem_cat ?there ?orbT // mem_filter inside ?mem_head //.
  rewrite everyE andbT; case: allP => // differs; apply: contraT => absent; case: differs => b.
  by apply: contraL => /Nat.eqb_eq<-.
have once' : uniq (map h places ++ h p :: used) by rewrite -cat1s uniq_catCA.
rewrite leqNgt (uniq_leq_size _ covered); last by move: once'; rewrite cat_uniq => /and3P[].
by apply: (IH (h p :: used)) => // q there; apply: inside; rewrite in_cons there orbT.
Qed.

Section Search.
Variables (n : nat) (parent : nat -> nat) (may twin : nat -> nat -> bool) (score : nat -> Z).

(* What a place gets by moving under another: a factor, and the place whose score it multiplies. *)
Variable brings : nat -> nat -> Z * nat.

Notation places := (iota 0 n).
Implicit Types (C : nat -> seq nat) (h : nat -> nat).

Definition worth h p v := Z.mul (brings p v).1 (score (h (brings p v).2)).

Definition stable h := every (fun p =>
  let now := worth h p (parent p) in
  may (h p) (h (parent p)) &&
  every (fun v => ~~ may (h p) (h v) ||| Z.leb (worth h p v) now) places) places.

Definition seat C p (a : nat) := fun v => if Nat.eqb v p then [:: a] else C v.

(* Whether `after` is worth more than `now`, whoever of the candidates the gurus are. *)
Definition pays C (now after : Z * nat) := every (fun guru =>
  let bar := Z.mul now.1 (score guru) in
  every (fun rival => Z.ltb bar (Z.mul after.1 (score rival)))
        (if Nat.eqb after.2 now.2 then [:: guru] else C after.2)) (C now.2).

Definition moves C p v := pays C (brings p (parent p)) (brings p v).

(* Whether a at p rules out b at v: by the order of twins, a gainful move or a missing edge. *)
Definition objects C p a v b :=
  (if twin p v then b < a else false) ||| (if may a b then moves C p v else Nat.eqb (parent p) v).

Definition clashes C p a v b :=
  let C := seat C v b in Nat.eqb a b ||| objects C p a v b ||| objects C v b p a ||| moves C v v.

Definition narrowed C p a :=
  let C := seat C p a in
  nth [::] [seq if Nat.eqb v p then C v else [seq b <- C v | ~~ clashes C p a v b] | v <- places].

Definition willing v :=
  let now := brings v (parent v) in let voting := brings v v in
  [seq b <- places | ~~ pays (seat (fun=> places) v b) now voting].

Definition is_crowded C :=
  crowded [::] 0 (sort (fun one other => Nat.leb (size one) (size other)) (map C places)).

(* The order in which places are filled decides only the speed. *)
Variable delay : nat -> nat.

Fixpoint search (fuel : nat) (empty : seq nat) C :=
  if is_crowded C then [::] else
  let urgency v := delay v + size (C v) in
  match fuel, sort (fun v u => Nat.leb (urgency v) (urgency u)) empty with
  | less.+1, p :: others => flatten [seq search less others (narrowed C p a) | a <- C p]
  | _, _ => all_choices (map C places)
  end.

Variable h : nat -> nat.
Hypothesis is_stable : stable h.
Hypothesis seats_all : is_order n (map h places).
Hypothesis may_vote : forall a, may a a.
Hypothesis twins_rise : forall p q, twin p q -> h p <= h q.
Hypothesis brings_a_place : forall p v, p < n -> (brings p v).2 < n.

Definition holds C := forall p, p < n -> h p \in C p.

Let is_place p : (p \in places) = (p < n). Proof. by rewrite mem_iota. Qed.

Let content p : p < n -> may (h p) (h (parent p)) /\
  forall v, v < n -> may (h p) (h v) -> Z.le (worth h p v) (worth h p (parent p)).
Proof.
rewrite -is_place => there; move: is_stable; rewrite /stable everyE => /allP/(_ p there)/andP[->].
by rewrite everyE => /allP best; split=> // v; rewrite -is_place => /best/[swap]-> /Z.leb_le.
Qed.

Lemma seat_holds C p : holds C -> holds (seat C p (h p)).
Proof. by move=> old v /old; rewrite /seat; case: Nat.eqb_spec => // ->; rewrite mem_head. Qed.

Lemma nobody_moves C p v : holds C -> p < n -> v < n -> may (h p) (h v) -> moves C p v = false.
Proof.
move=> old place target allowed; have := (content place).2 v target allowed.
apply: contraPF; rewrite /moves /pays everyE => /allP/(_ _ (old _ (brings_a_place _ place))).
rewrite everyE => /allP/(_ (h (brings p v).2)) gains; apply/Z.lt_nge/Z.ltb_lt/gains.
by case: Nat.eqb_spec => [->|_]; [apply: mem_head | apply/old/brings_a_place].
Qed.

Lemma nobody_objects C p v : holds C -> p < n -> v < n -> objects C p (h p) v (h v) = false.
Proof.
move=> old place target; rewrite /objects.
have -> : (if twin p v then h v < h p else false) = false by case: ifP => // /twins_rise; lia.
case: ifP => [|barred]; first exact: nobody_moves.
by case: Nat.eqb_spec barred => // <-; rewrite (content place).1.
Qed.

Lemma narrowed_holds C p : holds C -> p < n -> holds (narrowed C p (h p)).
Proof.
move=> /(seat_holds p) old place v target; have both := seat_holds v old.
rewrite /narrowed (nth_map 0) ?size_iota // nth_iota // add0n.
case: (Nat.eqb_spec v p) => [_|other]; first exact: old.
rewrite mem_filter old // /clashes !nobody_objects ?nobody_moves //.
case: Nat.eqb_spec => // same; case: other; apply/eqP.
rewrite -(nth_uniq 0 _ _ (order_uniq seats_all)) ?(order_size seats_all) //.
by rewrite !(nth_map 0) ?size_iota // !nth_iota // !add0n same.
Qed.

Lemma willing_holds : holds willing.
Proof.
have agents : holds (fun=> places).
  by move=> p place; rewrite is_place -(order_mem seats_all) map_f ?is_place.
move=> v place; rewrite mem_filter agents // andbT.
exact/negbT/(nobody_moves (seat_holds v agents)).
Qed.

Lemma not_crowded C : holds C -> is_crowded C = false.
Proof.
move=> old; rewrite /is_crowded sort_map; apply: (@pigeonhole _ h _ [::]) => //.
  by rewrite cats0 (perm_uniq (perm_map h (permEl (perm_sort _ _)))) (order_uniq seats_all).
by move=> p; rewrite mem_sort is_place => /old.
Qed.

Lemma search_finds fuel empty C : holds C -> all (gtn n) empty ->
  map h places \in search fuel empty C.
Proof.
have chosen C' : holds C' -> map h places \in all_choices (map C' places).
  by move=> old; apply: mem_all_choices => p; rewrite is_place => /old.
elim: fuel empty C => [|fuel IH] empty C old /=; rewrite not_crowded //; first by rewrite chosen.
set sooner := fun _ _ => _; rewrite -(all_sort _ sooner).
case: (sort _ _) => [_|p others /andP[place rest]]; first exact: chosen.
by apply/flatten_mapP; exists (h p); [apply: old | apply/IH/rest/narrowed_holds].
Qed.
End Search.
