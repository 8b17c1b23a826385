(** Walks the steps of a cover tree in preorder. *)
From Coq Require Import Mergesort ZifyBool.
From Covercert Require Export checker.Nodes.
Local Open Scope Z_scope.

Inductive step :=
| Split (j : variable) (threshold : Z) (generators : list (list (vertex * vertex)))
| Leaf (weight : N) (weights : list Z)
| Fix (variables : list variable) (weight : N) (weights : list Z)
| Dominated (position other : vertex)
| Implied (target other : vertex)
| Cut (least : Z) (terms : list (variable * Z)).

Record tree := { loss : Z; steps : list step }.

Module Ascending <: Orders.TotalLeBool.
  Definition t := vertex.
  Definition leb := Pos.leb.
  Lemma leb_total a b : leb a b = true \/ leb b a = true.
  Proof. unfold leb. rewrite !Pos.leb_le. lia. Qed.
End Ascending.
Module ByNumber := Sort Ascending.

Definition same_set (a b : list vertex) : bool := if list_eq_dec Pos.eq_dec (ByNumber.sort a) (ByNumber.sort b)
  then true else false.

Lemma same_set_perm a b : same_set a b = true -> Permutation a b.
Proof.
  unfold same_set. destruct list_eq_dec as [E|]; [intros _|easy].
  now rewrite (ByNumber.Permuted_sort a), E, <- ByNumber.Permuted_sort.
Qed.

Definition among (l : list positive) (u : positive) : bool := existsb (Pos.eqb u) l.

Lemma among_in l u : among l u = true <-> In u l.
Proof. unfold among. rewrite existsb_exists. setoid_rewrite Pos.eqb_eq. split; [now intros (? & ? & ->)|eauto]. Qed.

Definition permutation (moves : list (vertex * vertex)) : vertex -> vertex :=
  lookup (fun u => u) (fold_right (fun e => Map.add (fst e) (snd e)) (Map.empty _) moves).

Fixpoint explore (generators : list (vertex -> vertex)) (fuel : list variable) (open found : list variable) :=
  match fuel, open with
  | _ :: fuel, j :: open =>
    let fresh := nodup Pos.eq_dec (filter (fun i => negb (among found i)) (map (fun p => lift p j) generators)) in
    explore generators fuel (fresh ++ open) (fresh ++ found)
  | _, _ => found
  end.

Lemma explore_orbit generators a fuel : forall open found, Forall (in_orbit generators a) open ->
  Forall (in_orbit generators a) found -> Forall (in_orbit generators a) (explore generators fuel open found).
Proof.
  induction fuel as [|? fuel IH]; intros [|j open] found O F; auto. inversion_clear O.
  apply IH; apply Forall_app; split; auto; apply Forall_forall;
    intros i [(p & <- & ?)%in_map_iff _]%nodup_In%filter_In; now constructor.
Qed.

Section Trees.
Variables (T : tables) (prog : program).
Notation range := (range prog).
Notation narrow := (narrow prog).

Definition is_symmetry (n : node) (c : variable -> Z) (p : vertex -> vertex) : bool :=
  same_set (map p (all T)) (all T) && forallb (fun v => same_set (map p (closed T v)) (closed T (p v))) (all T) &&
  forallb (fun j => (fst (range n (lift p j)) =? fst (range n j)) &&
    (snd (range n (lift p j)) =? snd (range n j)) &&
                    (c (lift p j) =? c j)) (all_variables T).

Definition is_free (n : node) (c : variable -> Z) (v : vertex) : bool :=
  (c v~1%positive =? 0) && (demand prog <=? snd (range n v~1%positive)).

Definition is_dominated (n : node) (c : variable -> Z) (a b : vertex) : bool :=
  let (price, room) := (c a~0%positive, snd (range n b~0%positive)) in
  let low j := fst (range n j) in
  among (all T) a && among (all T) b && negb (a =? b)%positive && (c b~0%positive <=? price) &&
    (0 <=? low a~0%positive) &&
  ((most prog <=? room) || (fewest prog <=? 0) && (0 <=? price) && (demand prog <=? room)) &&
  forallb (fun v => is_implied n v || is_free n c v || among (closed T v) b ||
                    (demand prog <=? zsum (closed T v) (fun u => low u~0%positive) + low v~1%positive)) (closed T
                      a).

Definition may_imply (n : node) (target other : vertex) : bool :=
  among (all T) target && among (all T) other && negb (target =? other)%positive && negb (is_implied n other) &&
  (snd (range n other~1%positive) <=? fst (range n target~1%positive)) &&
  forallb (fun u => (snd (range n u~0%positive) <=? 0) || among (closed T target) u) (closed T other).

Definition imply (target : vertex) (n : node) : node :=
  {| narrowed := narrowed n; dropped := Map.add target true (dropped n); known := known n; next_row :=
    next_row n |}.

Definition cap (n : node) (t : Z) (l : list variable) : node :=
  fold_right (fun j => narrow j (fst (range n j)) t) n l.

(** Reads one subtree that proves [least <= c . z] at [n], and returns the steps after it. *)
Fixpoint walk (fuel : list step) (n : node) (c : variable -> Z) (least : Z) (l : list step) : option (list step) :=
  match fuel, l with
  | _ :: fuel, s :: l =>
    match s with
    | Leaf weight weights => if 0 <? snd (weigh T prog n c least weight weights) then Some l else None
    | Fix variables weight weights =>
      match (let (slope, excess) :=
        weigh T prog n c least weight weights in fixed prog n slope excess variables) with
      | Some child => walk fuel child c least l
      | None => None
      end
    | Split j t generators =>
      let generators := map permutation generators in
      if forallb (is_symmetry n c) generators then
        match walk fuel (narrow j t (snd (range n j)) n) c least l with
        | Some l => walk fuel (cap n (t - 1) (explore generators (all_variables T) [j] [j])) c least l
        | None => None
        end
      else None
    | Dominated a b =>
      let low := fst (range n a~0%positive) in
      if is_dominated n c a b then walk fuel (narrow a~0%positive low low n) c least l else None
    | Implied target other => if may_imply n target other then walk fuel (imply target n) c least l else None
    | Cut bound terms =>
      match walk fuel n (accumulate terms) bound l with
      | Some l => walk fuel (learn {| terms := terms; at_least := bound |} n) c least l
      | None => None
      end
    end
  | _, _ => None
  end.

Definition check_tree (c : variable -> Z) (t : tree) : bool :=
  match walk (steps t) (root_node T prog) c (loss t) (steps t) with Some [] => true | _ => false end.

Variable G : graph.
Hypothesis (HT : represents T G).
Notation sound_node := (sound_node prog G).

Lemma among_closed v u : among (closed T v) u = true -> near G v u = true.
Proof. rewrite among_in, (proj2 HT v), in_neighbourhood. tauto. Qed.

Lemma symmetry_sound n c least p : is_symmetry n c p = true -> symmetry G (range n) (linear_goal c least) p.
Proof.
  unfold is_symmetry. rewrite !andb_true_iff, !forallb_forall, (all_variables_eq T G HT), (proj1 HT).
  intros [[Pv Pn] Same].
  split; [split|].
  - now apply same_set_perm.
  - intros v Hv. rewrite <- !(proj2 HT). auto using same_set_perm.
  - intros j Hj%Same. split; [apply injective_projections; lia|]. intros t. cbn [cost linear_goal]. f_equal. lia.
Qed.

Lemma dominated_sound n c least a b : sound_node n -> is_dominated n c a b = true ->
  let low := fst (range n a~0%positive) in
  holds G prog (restrict (range n) a~0%positive low low) (linear_goal c least) ->
    holds G prog (range n) (linear_goal c least).
Proof.
  intros [F _]. unfold is_dominated. rewrite !andb_true_iff, forallb_forall, !among_in, (proj1 HT).
  intros [[[[[[Ha Hb] Ne] Cheap] Low] Fits] Targets].
  apply (cover_dominated G prog _ (is_implied n) (is_free n c) _ a b (c a~0%positive) (c b~0%positive)); auto;
    try lia.
  { intros v [Zero%Z.eqb_eq ?]%andb_prop. cbn [cost linear_goal]. rewrite Zero. split; [easy|lia]. }
  intros v. rewrite <- (proj2 HT a). intros [[[|]%orb_prop|?%among_closed]%orb_prop|L]%Targets%orb_prop; auto.
  right. left. unfold supply. rewrite <- (zsum_perm _ _ _ (proj2 HT v)). lia.
Qed.

Lemma imply_sound n target other : sound_node n -> may_imply n target other = true -> sound_node (imply target n).
Proof.
  intros [F R]. unfold may_imply. rewrite !andb_true_iff, forallb_forall, !among_in, (proj1 HT).
  intros [[[[[Ht Ho] Ne] Stands%negb_true_iff] Short] Shared]. split; auto.
  apply (cover_implied G prog (range n) (is_implied n) _ target other); auto; try lia.
  - intros u. rewrite <- (proj2 HT other). intros [|?%among_closed]%Shared%orb_prop; auto. lia.
  - intros v Nv. unfold is_implied. cbn [imply dropped]. rewrite lookup_add.
    now destruct (Pos.eqb_spec target v); subst.
Qed.

Lemma cap_spec n t l : sound_node n -> sound_node (cap n t l) /\
  forall j x, in_range (range n j) x -> in_range (range (cap n t l) j) x \/ t < x /\ In j l.
Proof.
  intros S. induction l as [|a l [Sl Cut]]; [auto|]. split; [now apply sound_narrow|]. intros j x I.
  cbn [cap fold_right In]. rewrite range_narrow, in_restrict. destruct (Cut j x I); [|tauto].
  destruct (Pos.eq_dec a j) as [<-|]; [|tauto].
  destruct (Z_le_gt_dec x t); [left|right]; split; auto; unfold in_range in I; lia.
Qed.

Lemma walk_sound fuel : forall n c least l rest, sound_node n -> walk fuel n c least l = Some rest ->
  holds G prog (range n) (linear_goal c least).
Proof.
  induction fuel as [|unused fuel IH]; intros n c least [|s l] rest S; try easy.
  destruct s as [j t generators|weight weights|variables weight weights|a b|target other|bound terms]; cbn [walk].
  - destruct forallb eqn:Sym; [|easy]. destruct (walk fuel _ c least l) eqn:Up; [|easy].
    set (orbit := explore _ _ _ _). destruct (cap_spec n (t - 1) orbit S) as [Sc Cut]. intros Down%IH; auto.
    apply IH, holds_narrow in Up; auto using sound_narrow. revert Up Down.
    apply (cover_symmetric G prog _ _ _ (map permutation generators)).
    + intros p Hp. apply symmetry_sound. revert p Hp. now apply forallb_forall.
    + intros i x [|[? I]]%Cut; auto. right. split; [lia|]. revert i I.
      apply Forall_forall, explore_orbit; repeat constructor.
  - destruct (Z.ltb_spec 0 (snd (weigh T prog n c least weight weights))); [|easy]. eauto using leaf_sound.
  - destruct (let (slope, excess) :=
      weigh T prog n c least weight weights in fixed prog n slope excess variables) eqn:F; [|easy].
    apply (fixed_sound T prog G HT) in F as [Sc H]; eauto.
  - destruct is_dominated eqn:D; [|easy]. intros H%IH; auto using sound_narrow.
    now apply (dominated_sound _ _ _ a b), holds_narrow.
  - destruct may_imply eqn:M; [|easy]. intros H%IH; eauto using imply_sound.
  - destruct (walk fuel n (accumulate terms) bound l) eqn:L; [|easy]. apply IH in L; auto.
    intros H%IH; auto using sound_learn.
Qed.

Theorem check_tree_sound c t : check_tree c t = true -> proves G prog (linear_goal c (loss t)).
Proof.
  unfold check_tree. destruct walk eqn:W; [intros _|easy]. destruct (root_sound T prog G HT) as [S E].
  apply walk_sound in W; auto. revert W. apply cover_lemma. intros j x. now rewrite E.
Qed.
End Trees.
