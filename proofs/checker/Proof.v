(** The proof in a certificate, as docs/format.md gives it, but with every index counted from 1. No theorem
    depends on how these are read. *)
From Covercert Require Export Problem.

Record numbers := { den : Z; places : option (list positive); numerators : list Z; rest : option Z }.
Definition dense (d : Z) (l : list Z) := {| den := d; places := None; numerators := l; rest := None |}.
Notation cycles := (list (list positive)) (only parsing).

(** One weight a row, where [-g] skips [g] rows. *)
Record combination := { on_goal : Z; factor : Z; on_rows : list Z }.

Inductive step :=
| Split (j : positive) (threshold : Z) (generators : list cycles)
| LeafBy (by_ : combination)
| Fix (variables : list positive) (by_ : combination)
| Cut (least : Z) (terms : list (positive * Z))
| Dominated (position other : vertex)
| Implied (v other : target)
| Search (targets : list target)
| Scan (targets : list target) (order : list vertex)
| Clique (positions : list vertex)
| Separator (positions : list vertex)
| Growth (root : vertex) (regions : list (Z * positive * list vertex))
| Define (j : positive) (least : Z) (literals : list (positive * bool))
| Clause (row : positive) (literals : list (positive * bool)) (hints : list positive) (finish : option combination).

(** A step is read only when its turn comes, so that a large tree is never held whole. *)
Record tree := { loss : Z; steps : list (unit -> step) }.
Definition ready {A} (l : list A) : list (unit -> A) := map (fun s _ => s) l.

Record witness := { flows : option numbers; mixture : option numbers }.
Record multipliers := { of_rows : option numbers; potentials : option numbers; of_masses : option numbers }.

Inductive strategy :=
| Shared (mass : numbers) (w : witness)
| Groups (groups : list (positive * (numbers * witness)))
| Joint (configurations : list (list vertex)) (chances : numbers) (w : witness)
| Chosen (set : list vertex).

Record linearisation := {
  slopes_given : option numbers; tangent : option numbers; blend : option numbers;
  prices : option numbers; cover : option tree; supported_by : multipliers }.

Inductive argument :=
| Trivial
| Empty (m : multipliers)
| Linearise (l : linearisation)
| Cover (t : tree)
| Separate (targets : list target) (threshold : Q) (bits : option positive)
| SeparateOnFloor (targets : list target) (threshold : Q) (bits : option positive)
| Boxes (threshold : Q) (automorphisms : list cycles) (steps : list (unit -> list Z)).

(** [attained] is the claim's field of that name. *)
Record proof := {
  precision : option positive; generators : list cycles; play : option strategy; because : argument; attained : option Q }.
