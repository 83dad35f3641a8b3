(* How to read a game of Plain.v as a game of Definitions.v, and the single games that
   Statements.v speaks of. *)
From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect all_algebra ssrZ.
From ExactLD Require Plain.
From ExactLD Require Import Definitions.
Local Open Scope ring_scope.

Definition of_Q (x : Q) : rat := (int_of_Z (Qnum x))%:~R / (int_of_Z (Zpos (Qden x)))%:~R.

Section Reading.
Variable g : Plain.game.
Notation n := (length (Plain.players g)).

Definition game_of : game [finType of 'I_n] [realFieldType of rat] := {|
  weight i := (int_of_Z (Plain.weight (Plain.agent g (val i))))%:~R;
  quota := (int_of_Z (Plain.quota g))%:~R;
  accuracy i := of_Q (Plain.accuracy (Plain.agent g (val i)));
  neighbor i j := val j \in Plain.neighbors (Plain.agent g (val i));
  alpha_num := Plain.alpha_num g;
  alpha_den := Plain.alpha_den g |}.

Definition profile_of (d : seq nat) : profile [finType of 'I_n] :=
  [ffun i => insub (nth 0%N d (val i))].

Definition neighbors_exist :=
  all (fun i => all (gtn n) (Plain.neighbors (Plain.agent g i))) (iota 0 n).
End Reading.

(* Unit weights and alpha = 1. Each agent has an accuracy in thousandths, and its neighbors.
   Agents are numbered from 0, so the paper's agent 1 is agent 0. *)
Local Open Scope nat_scope.
Definition small_player (a : nat * seq nat) :=
  Plain.Player String.EmptyString (Zpos 1) (Qmake (Z.of_nat a.1) 1000) a.2.
Definition small_game quota agents := Plain.Game (map small_player agents) (Z.of_nat quota) 1 1.

Definition four_agents := small_game 3 (nseq 4 (1000, [::])).
Definition published_6 := small_game 4
  [:: (510, [:: 2]); (700, [:: 2]); (900, [::]); (600, [:: 5]); (700, [:: 5]); (900, [::])].
Definition no_equilibrium_6 := small_game 4
  [:: (970, [::]); (820, [::]); (730, [:: 0]); (520, [:: 2]); (510, [:: 0]); (510, [:: 1])].
Definition undirected_6 := small_game 4
  [:: (1000, [:: 3; 5]); (818, [::]); (818, [::]); (818, [:: 0; 4]); (510, [:: 3]); (510, [:: 0])].
Definition complete_3 := small_game 3 [:: (600, [:: 1; 2]); (700, [:: 0; 2]); (900, [:: 0; 1])].
