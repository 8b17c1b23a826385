(** The step [search]. *)
From Covercert Require Export checker.cover.Nodes checker.cover.Hitting rules.Search.
Local Open Scope Z_scope.

Definition bits_of (place : target -> option N) (l : list target) : N :=
  fold_right (fun v m => match place v with Some i => N.setbit m i | None => m end) 0%N l.

Lemma bits_of_spec place l i : N.testbit (bits_of place l) i = true <-> exists v, In v l /\ place v = Some i.
Proof.
  induction l as [|a l IH]; cbn [bits_of fold_right In]; [now split; [|intros (? & [] & _)]|]. fold (bits_of place l).
  destruct (place a) as [k|] eqn:E; rewrite ?N.setbit_iff, IH; (split; [|intros (v & [<-|] & ?); eauto; try left; congruence]).
  - intros [<-|(v & ? & ?)]; eauto.
  - intros (v & ? & ?); eauto.
Qed.

Section Search.
Variables (T : tables) (G : site) (prog : program).

(** What [search] and [scan] share. [refute] must show that no options within the budget see all of [l]. *)
Definition within_budget (n : node) (f : aim) (l : list target) (refute : Z -> result unit) : result unit :=
  require negb (is_some (curved f)) else "search-linear";
  let* _ := indices (target_count G) l in
  let spare := budget (range n) (wanted f) (slope_of f) in
  if spare <? 0 then Ok tt else
  require spare <? 2 ^ 63 else "search-budget";
  require forallb (fun v => zsum (watching T v) (cheap_end (range n) (slope_of f)) + snd (range n (short G v)) <? demand prog) l
    else "search-short";
  refute spare.

Lemma within_budget_sound n f l refute x : represents T G -> fits f n -> within_budget n f l refute = Ok x ->
  (forall spare (chosen : vertex -> bool), refute spare = Ok x ->
     (forall u, chosen u = true -> is_option (range n) (slope_of f) u = true) ->
     zsum (vertices G) (fun u => if chosen u then slope_of f u else 0) <= spare ->
     ~ forall v, In v l -> In v (targets G) /\ exists u, In u (watchers G v) /\ chosen u = true) ->
  proved G prog n f.
Proof.
  intros HT [_ Slope]. unfold within_budget. unpack.
  intros Straight y [_ Range]%indices_ok H Refuted. unfold proved, goal_of. destruct (curved f); [easy|].
  intros z Pz. apply (reached_straight G). revert z Pz. apply (cover_search _ _ _ _ _ _ l Slope). intros chosen Options Cost Seen.
  revert H. destruct (Z.ltb_spec (budget (range n) (wanted f) (slope_of f)) 0) as [Negative|_].
  { intros _. apply (Z.le_lt_trans _ _ _ Cost), Z.lt_nge in Negative. apply Negative, zsum_nonneg. intros u _.
    destruct (chosen u) eqn:C; [apply Options, andb_prop in C as [?%Z.ltb_lt _]|]; lia. }
  unpack. intros _ Short H. apply (Refuted _ chosen H Options Cost). intros v Hv.
  pose proof (Range v Hv) as Tv%in_targets. pose proof (all_true Short v Hv) as S%Z.ltb_lt.
  rewrite (zsum_perm _ _ _ (watching_perm HT v Tv)) in S. auto.
Qed.

Definition search_leaf (n : node) (f : aim) (l : list target) : result unit :=
  within_budget n f l (fun spare =>
    let place := lookup None (map (fun e => (snd e, Some (Pos.pred_N (fst e)))) (numbered 1 l)) in
    let options := map (fun u => (0, {| post := u; mask := bits_of place (viewed T u); charge := Z.to_pos (slope_of f u) |}))
      (filter (is_option (range n) (slope_of f)) (all T)) in
    require cannot_see (bits_of place l) spare options else "search-covered"; Ok tt).

Lemma search_leaf_sound n f l x : represents T G -> fits f n -> search_leaf n f l = Ok x -> proved G prog n f.
Proof.
  intros HT F H. apply (within_budget_sound _ _ _ _ _ HT F H). clear H. intros spare chosen. cbv zeta.
  set (place := lookup _ _). clearbody place. rewrite (all_eq HT). unpack. intros H _ Options Cost Seen.
  revert H. rewrite (cannot_see_sound chosen); [easy|]. split.
  - easy.
  - eapply Z.le_trans; [|apply Cost]. unfold spent. rewrite zsum_map, zsum_filter. apply zsum_le. intros u _. cbn [snd post charge].
    destruct (chosen u) eqn:C; [|now destruct is_option]. apply Options in C. rewrite C.
    apply andb_prop in C as [?%Z.ltb_lt _]. lia.
  - intros i (v & Hv & Place)%bits_of_spec. destruct (Seen v Hv) as (Tv & u & [Hu Sees]%in_watchers & C).
    eexists. split; [apply in_map, filter_In; split; [apply Hu|auto]|]. split; auto. apply bits_of_spec. exists v. now rewrite (in_viewed HT).
Qed.
End Search.
