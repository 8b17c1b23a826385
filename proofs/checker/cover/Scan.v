(** The step [scan]. *)
From Covercert Require Export checker.cover.Search checker.cover.Frontier.
Local Open Scope Z_scope.

(** The member of [e] that has the least place. *)
Definition earliest (place : vertex -> option positive) (e : list vertex) : option (positive * vertex) :=
  fold_left (fun best u => match place u, best with
    | Some i, Some (j, _) => if (i <? j)%positive then Some (i, u) else best
    | Some i, None => Some (i, u)
    | None, _ => best
    end) e None.

Section Scan.
Variables (T : tables) (G : site) (prog : program).

Definition scan_leaf (n : node) (f : aim) (l : list target) (order : list vertex) : result unit :=
  require at_most (Model.order G) order else "index-in-range";
  within_budget T G prog n f l (fun spare =>
    let may_take := is_option (range n) (slope_of f) in
    require forallb may_take order else "scan-option";
    require repeat_free order else "scan-once";
    let place := lookup None (map (fun e => (snd e, Some (fst e))) (numbered 1 order)) in
    let opening := group (flat_map (fun v => let e := filter may_take (watching T v) in
      match earliest place e with Some (_, u) => [(u, e)] | None => [] end) l) in
    require spare <? lowest (spare + 1) (scan (slope_of f) opening order [] (Cost 0)) else "scan-covered"; Ok tt).

Lemma scan_leaf_sound n f l order x : represents T G -> fits f n -> scan_leaf n f l order = Ok x -> proved G prog n f.
Proof.
  intros HT F. unfold scan_leaf. unpack. intros Range H. apply (within_budget_sound _ _ _ _ _ _ _ _ HT F H). clear H.
  intros spare chosen. cbv zeta.
  set (place := lookup _ _). clearbody place. unpack. intros _ Once Dear%Z.ltb_lt _ Options Cost Seen.
  apply Z.lt_nge in Dear. apply Dear. rewrite (scan_sound _ _ chosen), <- Cost.
  - apply zsum_part; auto using repeat_free_distinct.
    + intros u Hu. now apply in_vertices, (at_most_true _ _ Range).
    + intros u _. destruct (chosen u) eqn:C; [apply Options, andb_prop in C as [?%Z.ltb_lt _]|]; lia.
  - intros u e (v & Hv & He)%in_group%in_flat_map. destruct earliest as [[]|]; [|easy]. destruct He as [[= _ <-]|[]].
    destruct (Seen v Hv) as (Tv & w & Hw & C). exists w. rewrite filter_In, (watching_perm HT v Tv). auto.
Qed.
End Scan.
