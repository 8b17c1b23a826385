(** Walks the steps of a cover tree in preorder, with a stack of the subtrees that are still to prove. *)
From Covercert Require Export checker.cover.Reductions checker.cover.Splits checker.cover.Shapes checker.cover.Clauses
  checker.cover.Scan checker.cover.Growth.
Local Open Scope Z_scope.

(** [own] is the first row that was added within the subtree. *)
Record task := { here : node; aimed : aim; own : positive }.

(** How positions stand on vertices: see [of_positions] in Splits.v, and [twin] in a program. *)
Record layout := { of_positions : cycles -> result cycles; twins : vertex -> vertex }.

Definition no_lemma : table Z := empty 0.

Section Trees.
Variables (T : tables) (G : site) (Y : layout) (prog : program).

(** The tasks that take the place of [t]. *)
Definition take (t : task) (s : step) : result (list task) :=
  let (n, f) := (here t, aimed t) in
  let go_on m := Ok [{| here := m; aimed := f; own := own t |}] in
  match s with
  | LeafBy c => let* _ := leaf G n f c in Ok []
  | Search l => let* _ := search_leaf T G prog n f l in Ok []
  | Scan l order => let* _ := scan_leaf T G prog n f l order in Ok []
  | Split j threshold generators =>
    let* children := branch T G prog (of_positions Y) n f j threshold generators in
    Ok [{| here := fst children; aimed := f; own := next_row n |}; {| here := snd children; aimed := f; own := own t |}]
  | Cut least terms =>
    let* _ := indices (last_used n) (map fst terms) in
    let r := {| terms := terms; at_least := least |} in
    Ok [{| here := n; aimed := aim_at no_lemma r None; own := next_row n |}; {| here := learn r n; aimed := f; own := own t |}]
  | Fix l c => bind (fix_bounds G n f l c) go_on
  | Dominated a b => bind (dominated T G prog n f a b) go_on
  | Implied v other => bind (implied T G n v other) go_on
  | Clique l => bind (clique T G prog n l) go_on
  | Separator l => bind (separator T G prog n l) go_on
  | Growth start regions => bind (growth T G prog n start regions) go_on
  | Define y k literals => bind (define n y k literals) go_on
  | Clause i literals hints finish => bind (clause G n (own t) i literals hints finish) go_on
  end.

Fixpoint walk (tasks : list task) (l : list (unit -> step)) {struct l} : result unit :=
  match l, tasks with
  | [], [] => Ok tt
  | [], _ => Failed (Wrong "tree-complete")
  | _, [] => Failed (Wrong "tree-ended")
  | s :: l, t :: later => let* now := take t (s tt) in walk (now ++ later) l
  end.

Definition check_tree (r : row) (c : option curve) (l : list (unit -> step)) : result unit :=
  let n := root_node T G prog in walk [{| here := n; aimed := aim_at (empty 0) r c; own := next_row n |}] l.

Hypothesis (HT : represents T G).

(** Each task may rely on those before it, and together they give [claim]. *)
Fixpoint settle (tasks : list task) (claim : Prop) : Prop :=
  match tasks with
  | [] => claim
  | t :: later => sound G prog (here t) /\ fits (aimed t) (here t) /\ (proved G prog (here t) (aimed t) -> settle later claim)
  end.

Lemma settle_app now later (step claim : Prop) : settle now step -> (step -> settle later claim) -> settle (now ++ later) claim.
Proof. induction now; cbn [settle app]; tauto. Qed.

Lemma settle_advance f n m own : fits f n -> advances G prog f n m -> settle [{| here := m; aimed := f; own := own |}] (proved G prog n f).
Proof. intros [W E] (S & L & P). cbn [settle here aimed]. repeat (split; auto). intros e ?%W. lia. Qed.

Lemma take_sound t s now : sound G prog (here t) -> fits (aimed t) (here t) -> take t s = Ok now ->
  settle now (proved G prog (here t) (aimed t)).
Proof.
  intros S F. destruct s; cbn [take]; unpack; intros m H <-; try (apply settle_advance; auto).
  - destruct m as [up down]. apply (branch_sound T G prog) in H as (Su & Last & Down); auto.
    split; auto. split; [unfold fits; cbn [here fst]; now rewrite Last|]. intros. now apply settle_advance, Down.
  - eapply leaf_sound; eauto.
  - eapply fix_advances; eauto.
  - apply indices_ok in H as [_ W]. split; auto. split; [apply aim_fits; intros e He; now apply W, in_map|].
    intros P. apply settle_advance, put_advances; auto. intros z Pz. apply (reached_straight G), P, Pz.
  - eapply dominated_advances; eauto.
  - eapply implied_advances; eauto.
  - eapply search_leaf_sound; eauto.
  - eapply scan_leaf_sound; eauto.
  - eapply clique_advances; eauto.
  - eapply separator_advances; eauto.
  - eapply growth_advances; eauto.
  - eapply define_advances; eauto.
  - eapply clause_advances; eauto.
Qed.

Lemma walk_sound (claim : Prop) x l : forall tasks, walk tasks l = Ok x -> settle tasks claim -> claim.
Proof.
  induction l as [|s l IH]; intros [|t later]; cbn [walk]; try easy. unpack. intros now H W (S & F & Later).
  eauto using settle_app, take_sound.
Qed.

Theorem check_tree_sound r c l x : within (last_variable G) r -> check_tree r c l = Ok x ->
  proves G prog {| line := r; bend := bend_of c |}.
Proof.
  intros W H. apply (walk_sound _ _ _ _ H). destruct (root_sound T G prog HT) as (S & Last & P).
  split; auto. split; [apply aim_fits; cbn [here]; now rewrite Last|apply P].
Qed.

Definition check_linear (price : vertex -> Z) (weight : target -> Z) (t : tree) : result unit :=
  check_tree (linear_row G price weight (loss t)) None (steps t).

Lemma check_linear_sound price weight t x : check_linear price weight t = Ok x ->
  proves G prog (straight (linear_row G price weight (loss t))).
Proof. apply (check_tree_sound _ None), linear_row_within. Qed.
End Trees.
