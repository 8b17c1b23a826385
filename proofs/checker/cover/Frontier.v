(** Dynamic programming along an order of the options. An open target is held as the list of its options that
    are still to be decided. *)
From Covercert Require Export checker.Lists.
Local Open Scope Z_scope.

(** The least cost for each set of unseen targets, in a tree that has a level for each open target. *)
Inductive states := Dead | Cost (c : Z) | Fork (seen unseen : states).

Fixpoint lowest (top : Z) (t : states) : Z :=
  match t with Dead => top | Cost c => if c <? top then c else top | Fork a b => lowest (lowest top a) b end.

Definition fork (a b : states) : states := match a, b with Dead, Dead => Dead | _, _ => Fork a b end.

Fixpoint either (s t : states) : states :=
  match s, t with
  | Dead, _ => t
  | _, Dead => s
  | Fork a b, Fork c d => Fork (either a c) (either b d)
  | Cost c, _ => Cost (lowest c t)
  | _, Cost c => Cost (lowest c s)
  end.

(** What an option is to an open target. *)
Inductive tie := Apart | Sees | Last.

Definition others (u : vertex) (e : list vertex) := filter (fun w => negb (u =? w)%positive) e.
Definition tie_of (u : vertex) (e : list vertex) : tie := if among e u then if is_nil (others u e) then Last else Sees else Apart.
Definition still_open (u : vertex) : list (list vertex) -> list (list vertex) :=
  flat_map (fun e => match tie_of u e with Apart => [e] | Sees => [others u e] | Last => [] end).

Fixpoint taken (price : Z) (ties : list tie) (t : states) : states :=
  match t with
  | Dead => Dead
  | Cost c => Cost (c + price)
  | Fork a b => let (a, b) := (taken price (tl ties) a, taken price (tl ties) b) in
    match hd Apart ties with Apart => fork a b | Sees => fork (either a b) Dead | Last => either a b end
  end.

Fixpoint passed (ties : list tie) (t : states) : states :=
  match t, ties with
  | Fork a _, Last :: ties => passed ties a
  | Fork a b, _ :: ties => fork (passed ties a) (passed ties b)
  | _, _ => t
  end.

Section Scan.
(** [opening u] has the targets whose first option is [u]. *)
Variables (price : vertex -> Z) (opening : vertex -> list (list vertex)).

Fixpoint scan (order : list vertex) (open : list (list vertex)) (t : states) : states :=
  match order with
  | [] => t
  | u :: later =>
    let (open, t) := (opening u ++ open, fold_right (fun _ t => fork Dead t) t (opening u)) in
    let ties := map (tie_of u) open in
    scan later (still_open u open) (either (taken (price u) ties t) (passed ties t))
  end.

Variable chosen : vertex -> bool.
Definition pending (e : list vertex) : Prop := exists u, In u e /\ chosen u = true.

(** Some state costs at most [spent], and each target that it leaves unseen has a chosen option to come. *)
Fixpoint allows (spent : Z) (open : list (list vertex)) (t : states) : Prop :=
  match t with
  | Dead => False
  | Cost c => c <= spent
  | Fork a b => allows spent (tl open) a \/ pending (hd [] open) /\ allows spent (tl open) b
  end.

Lemma lowest_top t : forall top, lowest top t <= top.
Proof. induction t as [|c|a A b B]; intros top; cbn [lowest]; [lia|destruct (Z.ltb_spec c top); lia|now rewrite B]. Qed.

Lemma lowest_allows spent t : forall open top, allows spent open t -> lowest top t <= spent.
Proof.
  induction t as [|c|a A b B]; intros open top; cbn [lowest allows]; [easy|destruct (Z.ltb_spec c top); lia|].
  intros [|[]]; [rewrite lowest_top|]; eauto.
Qed.

Lemma fork_allows spent open a b : allows spent open (Fork a b) -> allows spent open (fork a b).
Proof. destruct a, b; cbn [fork allows]; tauto. Qed.

Lemma either_allows spent s : forall t open, allows spent open s \/ allows spent open t -> allows spent open (either s t).
Proof.
  assert (Low : forall c t open, c <= spent \/ allows spent open t -> lowest c t <= spent)
    by (intros c t open []; [now rewrite lowest_top|eauto using lowest_allows]).
  induction s as [|c|a A b B]; intros [|d|x y] open H; cbn [either]; try (cbn [allows] in *; tauto).
  1,2: exact (Low _ _ open H).
  - apply (Low _ _ open). destruct H; auto.
  - specialize (A x (tl open)). specialize (B y (tl open)). cbn [allows] in *. tauto.
Qed.

Lemma taken_allows spent u p t : forall open,
  allows spent open t -> allows (spent + p) (still_open u open) (taken p (map (tie_of u) open) t).
Proof.
  induction t as [|c|a A b B]; intros open; cbn [allows taken]; [easy|lia|]. specialize (A (tl open)). specialize (B (tl open)).
  destruct open as [|e open]; cbn [map hd tl still_open flat_map] in *; [|destruct (tie_of u e)]; intros H;
    try apply fork_allows; cbn [allows app hd tl]; try tauto; [left|]; apply either_allows; tauto.
Qed.

Lemma passed_allows spent u t : chosen u = false -> forall open,
  allows spent open t -> allows spent (still_open u open) (passed (map (tie_of u) open) t).
Proof.
  intros U. induction t as [|c|a A b B]; intros [|e open]; cbn [allows passed map]; auto. cbn [hd tl still_open flat_map].
  specialize (A open). specialize (B open). assert (P : pending e -> pending (others u e)).
  { intros (w & ? & ?). exists w. split; auto. apply filter_In. destruct (Pos.eqb_spec u w); [congruence|auto]. }
  assert (Ends : tie_of u e = Last -> others u e = []) by (unfold tie_of; now destruct among, others).
  destruct (tie_of u e); intros H; try apply fork_allows; cbn [allows app hd tl]; try tauto.
  rewrite Ends in P by auto. destruct H as [|[(? & [] & _)%P _]]; auto.
Qed.

Lemma scan_allows order : (forall u e, In e (opening u) -> pending e) -> forall spent open t, allows spent open t ->
  exists left, allows (spent + zsum order (fun u => if chosen u then price u else 0)) left (scan order open t).
Proof.
  intros P. induction order as [|u order IH]; intros spent open t H; [exists open; now rewrite Z.add_0_r|].
  rewrite zsum_cons, Z.add_assoc. cbn [scan]. apply IH, either_allows.
  assert (allows spent (opening u ++ open) (fold_right (fun _ t => fork Dead t) t (opening u))).
  { specialize (P u). induction (opening u); auto. apply fork_allows. right. cbn [app hd tl]. auto with datatypes. }
  destruct (chosen u) eqn:U; [left; now apply taken_allows|right; rewrite Z.add_0_r; now apply passed_allows].
Qed.

(** If the chosen options see every target, the scan ends at no more than their cost. *)
Theorem scan_sound order top : (forall u e, In e (opening u) -> pending e) ->
  lowest top (scan order [] (Cost 0)) <= zsum order (fun u => if chosen u then price u else 0).
Proof. intros P. destruct (scan_allows order P 0 [] (Cost 0)) as [left H]; [easy|]. exact (lowest_allows _ _ _ _ H). Qed.
End Scan.
