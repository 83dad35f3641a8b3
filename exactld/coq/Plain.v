(* Definitions, after Zhang and Grossi, "Power in Liquid Democracy" (AAAI 2021).
   Agents are numbered from 0, in the order of `players`. *)
From Coq Require Import String Bool List ZArith QArith.
Import ListNotations.
Close Scope Q_scope.

Record player := Player { name : string; weight : Z; accuracy : Q; neighbors : list nat }.

(* The weight of power in utility is alpha = alpha_num / alpha_den. *)
Record game := Game { players : list player; quota : Z; alpha_num : nat; alpha_den : nat }.

(* Entry i of a profile is agent i's delegate, or i itself if it votes. A number that is no
   agent's means that i abstains, which is no move in a game. *)
Definition profile := list nat.

(* The agents from i to its guru, or None if it has no guru within so many steps. *)
Fixpoint chain (steps : nat) (d : profile) (i : nat) : option (list nat) :=
  match steps, nth_error d i with
  | S fewer, Some j => if j =? i then Some [i] else option_map (cons i) (chain fewer d j)
  | _, _ => None
  end.

Definition guru (d : profile) (i : nat) : option nat :=
  option_map (fun agents => last agents 0) (chain (length d) d i).

Definition member (C : list nat) (i : nat) : bool := existsb (Nat.eqb i) C.

(* A coalition accrues an agent if it holds the agent's whole chain. *)
Definition accrues (d : profile) (C : list nat) (i : nat) : bool :=
  match chain (length d) d i with Some agents => forallb (member C) agents | None => false end.

Definition sum {A} (f : A -> Z) : list A -> Z := fold_right (fun x rest => f x + rest)%Z 0%Z.

(* The sum of f over the coalitions made of C and any of the free agents. *)
Fixpoint over (free C : list nat) (f : list nat -> Z) : Z :=
  match free with [] => f C | i :: rest => over rest (i :: C) f + over rest C f end.

(* 0 to the power 0 is 1. *)
Fixpoint raise (x : Q) (k : nat) : Q := match k with O => 1 | S fewer => x * raise x fewer end.

Fixpoint change (d : profile) (i j : nat) : profile :=
  match d, i with
  | [], _ => []
  | _ :: rest, O => j :: rest
  | choice :: rest, S earlier => choice :: change rest earlier j
  end.

Section Game.
Variable g : game.

Definition agents : list nat := seq 0 (length (players g)).
Definition others (i : nat) : list nat := filter (fun j => negb (j =? i)) agents.
Definition agent (i : nat) : player := nth i (players g) (Player "" 0 0 []).

Definition wins (d : profile) (C : list nat) : bool :=
  (quota g <=? sum (fun i => if accrues d C i then weight (agent i) else 0) agents)%Z.

(* The winning coalitions with i, less those without. *)
Definition swings (d : profile) (i : nat) : Z :=
  let won C := Z.b2z (wins d C) in over (others i) [i] won - over (others i) [] won.

(* The delegative Banzhaf index. *)
Definition DB (d : profile) (i : nat) : Q :=
  inject_Z (swings d i) / raise 2 (length (players g) - 1).

(* DB^alpha times the guru's accuracy, raised to alpha_den, which keeps the order. *)
Definition utility (d : profile) (i : nat) : Q :=
  match guru d i with
  | Some j => raise (DB d i) (alpha_num g) * raise (accuracy (agent j)) (alpha_den g)
  | None => 0
  end.

Definition options (i : nat) : list nat := i :: neighbors (agent i).

(* Everyone makes one of its choices, and nobody gains strictly by another. *)
Definition equilibrium (d : profile) : Prop :=
  Forall2 (fun i j => In j (options i)) agents d /\
  forall i j, In i agents -> In j (options i) -> (utility (change d i j) i <= utility d i)%Q.

(* The agents who have a guru hold the quota. *)
Definition live (d : profile) : Prop := wins d agents = true.
End Game.
