(** The heterogeneous average is multilinear, so its maximum is at a tuple of extreme points. *)
From Covercert Require Export rules.Placements.

Section Extreme.
Variable G : graph.
Notation V := (vertices G).

Definition miss (mus : list (vertex -> R)) (v : vertex) : R := product mus (fun mu => 1 - cov G mu v).
Definition total (mus : list (vertex -> R)) : R := score G Average (cov_independent G mus).

(** With the others fixed, the objective is affine in one robot. *)
Theorem multilinear mu others : total (mu :: others) = total others + dot G (cov G (miss others)) mu.
Proof.
  rewrite <- cov_adjoint. unfold total, dot. simpl. rewrite <- sum_plus. termwise v _.
  unfold cov_independent, miss. simpl. ring.
Qed.

Theorem total_order_free a b : Permutation a b -> total a = total b.
Proof. intros Pm. apply score_ext. intros v _. unfold cov_independent. now rewrite (product_perm _ _ _ Pm). Qed.

(** A set of points is complete when every linear function is largest on it. *)
Definition complete P (points : (vertex -> R) -> Prop) : Prop :=
  forall c mu, admissible G P mu -> exists e, points e /\ dot G c mu <= dot G c e.

Lemma move_to_points P points mus : complete P points -> Forall (admissible G P) mus -> forall fixed,
  exists es, length es = length mus /\ Forall points es /\ total (fixed ++ mus) <= total (fixed ++ es).
Proof.
  intros C. induction 1 as [|mu mus A _ IH]; intros fixed; [exists []; repeat split; auto; lra|].
  destruct (C (cov G (miss (fixed ++ mus))) mu A) as (e & He & Le).
  destruct (IH (e :: fixed)) as (es & N & F & L). exists (e :: es). repeat split; simpl; auto.
  rewrite <- !(total_order_free _ _ (Permutation_middle _ _ _)). simpl in L.
  rewrite (multilinear e (fixed ++ mus)) in L. rewrite (multilinear mu). lra.
Qed.

Theorem extreme_tuple P points r x : complete P points -> heterogeneous G P r Average x ->
  exists es, length es = r /\ Forall points es /\ x <= total es.
Proof. intros C (mus & <- & F & ->). apply (move_to_points P points mus C F []). Qed.

(** The rule: go through the tuples of [r] points, in any order, and bound one more robot by the support rule. *)
Theorem extreme_points_sound P points r bound x : complete P points ->
  (forall es, length es = r -> Forall points es -> exists sorted,
     Permutation es sorted /\ supports G P (cov G (miss sorted)) (bound - total sorted)) ->
  heterogeneous G P (S r) Average x -> x <= bound.
Proof.
  intros C H ([|mu mus] & [= <-] & F & ->). inversion_clear F as [|? ? A F'].
  destruct (move_to_points P points mus C F' [mu]) as (es & N & Fe & L). destruct (H es N Fe) as (sorted & Pm & S).
  simpl app in L. rewrite (total_order_free _ _ (perm_skip mu Pm)), (multilinear mu sorted) in L.
  specialize (S mu A). unfold total at 1 in L. lra.
Qed.

Theorem hull_complete points : complete (hull G points) (fun p => In p points).
Proof.
  intros c mu (_ & pi & L & E). rewrite (dot_ext _ _ _ _ E), (dot_expectation G pi (fun p => p)).
  apply (expectation_attained L).
Qed.

(** The corners of a box: every coordinate but one, [free], is at a bound. *)
Definition corner (low high e : vertex -> R) : Prop :=
  box G low high e /\ sum V e = 1 /\ exists free, forall u, In u V -> u <> free -> e u = low u \/ e u = high u.

Definition shift (e : vertex -> R) (from to : vertex) (d : R) : vertex -> R :=
  fun u => e u + (indicator (to =? u)%positive - indicator (from =? u)%positive) * d.

Lemma dot_shift c e a b d : In a V -> In b V -> dot G c (shift e a b d) = dot G c e + (c b - c a) * d.
Proof.
  intros Ha Hb. rewrite <- (sum_pick V a c), <- (sum_pick V b c), <- sum_minus, <- sum_scale_r by auto.
  unfold dot, shift. rewrite <- sum_plus. termwise u _. ring.
Qed.

(** Mass moves to the better of two coordinates until one of them reaches a bound. *)
Lemma settle_one low high c e a b : In a V -> In b V -> a <> b -> c a <= c b -> box G low high e ->
  exists e', box G low high e' /\ sum V e' = sum V e /\ dot G c e <= dot G c e' /\
    (forall u, u <> a -> u <> b -> e' u = e u) /\ (e' a = low a \/ e' b = high b).
Proof.
  intros Ha Hb N Hc B. pose proof (B a Ha). pose proof (B b Hb).
  assert (exists d, 0 <= d <= e a - low a /\ d <= high b - e b /\ (d = e a - low a \/ d = high b - e b)) as (d & D)
    by (destruct (Rle_dec (e a - low a) (high b - e b)); [exists (e a - low a)|exists (high b - e b)]; lra).
  exists (shift e a b d). split; [|split; [|split; [|split]]].
  - intros u Hu%B. unfold shift. destruct (Pos.eqb_spec a u), (Pos.eqb_spec b u); subst; simpl; lra.
  - pose proof (dot_shift (fun _ => 1) e a b d Ha Hb) as S. unfold dot in S. rewrite !sum_scale in S. lra.
  - rewrite dot_shift by auto. nra.
  - intros u ? ?. unfold shift. destruct (Pos.eqb_spec a u), (Pos.eqb_spec b u); subst; simpl; easy || lra.
  - unfold shift. rewrite !Pos.eqb_refl. destruct (Pos.eqb_spec a b), (Pos.eqb_spec b a); subst; simpl; easy || lra.
Qed.

Theorem box_complete low high : complete (box G low high) (corner low high).
Proof.
  intros c mu [[_ S] B].
  enough (K : forall l, incl l V -> exists e free, In free V /\ box G low high e /\ sum V e = 1 /\
    dot G c mu <= dot G c e /\ forall u, In u l -> u <> free -> e u = low u \/ e u = high u).
  { destruct (K V (incl_refl _)) as (e & free & ? & ? & ? & ? & ?). exists e. unfold corner. eauto 6. }
  induction l as [|a l IH]; [intros _; exists mu, 1%positive; do 4 (split; [auto; lra|]); easy|].
  intros [Ha (e & b & Hb & Be & Se & Le & T)%IH]%incl_cons_inv.
  destruct (Pos.eq_dec a b) as [->|N]; [exists e, b; do 4 (split; auto); intros u [->|]; auto; easy|].
  assert (exists e', box G low high e' /\ sum V e' = sum V e /\ dot G c e <= dot G c e' /\
    (forall u, u <> a -> u <> b -> e' u = e u) /\
    ((e' a = low a \/ e' a = high a) \/ (e' b = low b \/ e' b = high b))) as (e' & B' & S' & L' & Same & Tight).
  { destruct (Rle_dec (c a) (c b)).
    - destruct (settle_one low high c e a b) as (e' & ? & ? & ? & ? & ?); auto. exists e'. tauto.
    - destruct (settle_one low high c e b a) as (e' & ? & ? & ? & ? & ?); auto; [lra|].
      exists e'. do 4 (split; auto). tauto. }
  destruct Tight; [exists e', b|exists e', a]; do 4 (split; [auto; lra|]); intros u Hu Nu;
    destruct (Pos.eq_dec u a), (Pos.eq_dec u b); try (subst; tauto); rewrite Same by auto;
    apply T; destruct Hu; congruence.
Qed.

(** * A floor [eta], which is 0 on the simplex: the extreme points are the positions *)

Definition floor (eta : R) : polytope := fun mu => forall u, In u V -> eta <= mu u.
Definition standing_at (eta : R) (a : vertex) : vertex -> R :=
  fun u => eta + indicator (a =? u)%positive * (1 - INR (length V) * eta).

Lemma dot_standing_at eta c a : In a V ->
  dot G c (standing_at eta a) = eta * sum V c + c a * (1 - INR (length V) * eta).
Proof.
  intros Ha. rewrite <- (sum_pick V a c), <- sum_scale, <- sum_scale_r, <- sum_plus by auto.
  termwise u _. unfold standing_at. ring.
Qed.

Lemma standing_at_admissible eta a : 0 <= eta -> INR (length V) * eta <= 1 -> In a V ->
  admissible G (floor eta) (standing_at eta a).
Proof.
  intros E N Ha. assert (F : forall u, eta <= standing_at eta a u)
    by (intros; unfold standing_at; destruct Pos.eqb; simpl; lra).
  repeat split; [intros u _; specialize (F u); lra| |intros u _; apply F].
  pose proof (dot_standing_at eta (fun _ => 1) a Ha) as S. unfold dot in S. rewrite sum_scale, sum_const in S. lra.
Qed.

Theorem floor_complete eta : complete (floor eta) (fun e => exists a, In a V /\ e = standing_at eta a).
Proof.
  intros c mu [[_ S] F]. destruct (worst_attained G (fun u => - c u)) as (a & Ha & E).
  exists (standing_at eta a). split; eauto. rewrite dot_standing_at, <- S, <- sum_const by auto.
  rewrite <- sum_minus, <- !sum_scale, <- sum_plus. termwise u Hu.
  pose proof (worst_le G (fun u => - c u) u Hu). specialize (F u Hu). cbv beta in *. nra.
Qed.

(** What vertex [v] yields when [c] of the [r] robots stand in its neighbourhood. *)
Definition floor_gain (eta : R) (r : nat) (v : vertex) (c : nat) : R :=
  let d := INR (length (neighbourhood G v)) in 1 - (1 - eta * d) ^ (r - c) * (eta * (INR (length V) - d)) ^ c.

Lemma total_standing_at eta s : incl s V ->
  total (map (standing_at eta) s) = sum V (fun v => floor_gain eta (length s) v (seen G s v)).
Proof.
  intros I. termwise v _. unfold cov_independent, floor_gain. f_equal.
  induction s as [|a s IH]; [simpl; lra|]. apply incl_cons_inv in I as [Ha I].
  cbn [map product fold_right]. unfold product in IH. rewrite IH, cov_dot, dot_standing_at by auto.
  rewrite (sum_ext _ _ (fun u => indicator (near G v u) * 1)), <- sum_filter, sum_const by (intros; lra).
  fold (neighbourhood G v). pose proof (seen_le G s v). unfold seen in *. cbn [filter].
  destruct (near G v a); cbn [length indicator]; [|rewrite Nat.sub_succ_l by auto]; simpl; ring.
Qed.

(** So the cover rule, with this gain, bounds the heterogeneous average... *)
Theorem floor_gain_sound eta r bound x :
  (forall s, configuration G r s -> sum V (fun v => floor_gain eta r v (seen G s v)) <= bound) ->
  heterogeneous G (floor eta) r Average x -> x <= bound.
Proof.
  intros H (es & N & F & L)%(extreme_tuple _ _ _ _ (floor_complete eta)).
  assert (exists s, incl s V /\ es = map (standing_at eta) s) as (s & I & ->).
  { clear N L. induction F as [|e es (a & Ha & ->) _ (s & I & ->)]; [now exists []|].
    exists (a :: s). auto using incl_cons. }
  rewrite map_length in N. rewrite total_standing_at, N in L by auto. specialize (H s (conj N I)). lra.
Qed.

(** ...and every placement is a strategy with that value. *)
Theorem floor_gain_attained eta r s : 0 <= eta -> INR (length V) * eta <= 1 -> configuration G r s ->
  heterogeneous G (floor eta) r Average (sum V (fun v => floor_gain eta r v (seen G s v))).
Proof.
  intros E N [<- I]. exists (map (standing_at eta) s). split; [apply map_length|]. split.
  - apply Forall_map, Forall_forall. auto using standing_at_admissible.
  - symmetry. now apply total_standing_at.
Qed.

(** The form that the cover rule uses: for eta = p/q, a target that [short] robots do not see loses this many
    units of 1/q^r. The polytope may have any other constraints as well. *)
Definition floor_loss (p q : Z) (r : nat) (v : vertex) (short : Z) : Z :=
  let d := Z.of_nat (length (neighbourhood G v)) in
  ((q - p * d) ^ short * (p * (Z.of_nat (length V) - d)) ^ (Z.of_nat r - short))%Z.

Theorem cover_heterogeneous P p q r loss x : (0 < q)%Z ->
  (forall mu, admissible G P mu -> floor (IZR p / IZR q) mu) ->
  let all := Z.of_nat r in
  proves G {| demand := all; fewest := all; most := all; capacity := all; shortfall := all |}
    {| cost := fun j t => match j with v~1%positive => floor_loss p q r v t | _ => 0%Z end; least := loss |} ->
  heterogeneous G P r Average x -> x <= INR (length V) - IZR loss / IZR q ^ r.
Proof.
  intros Hq%IZR_lt Fl all H (mus & N & F & ->). apply (floor_gain_sound (IZR p / IZR q) r).
  2: { exists mus. repeat split; auto. revert F. apply Forall_impl. intros mu A. split; [apply A|auto]. }
  intros s [E I]. apply (placement_loss G _ _ s) in H; auto;
    cbn [demand fewest most capacity shortfall cost least] in *.
  2-4: unfold all; try intros u _; try pose proof (count_le s u); lia.
  apply IZR_le in H. rewrite zsum_real in H. pose proof (Rinv_0_lt_compat _ (pow_lt _ r Hq)) as U.
  apply (Rmult_le_compat_r (/ IZR q ^ r)) in H; [|lra]. rewrite <- sum_scale_r in H.
  eapply Rle_trans; [|apply Rplus_le_compat_l, Ropp_le_contravar, H].
  rewrite <- (Rmult_1_r (INR (length V))), <- sum_const.
  match goal with |- _ <= ?a + - ?b => change (a + - b) with (a - b) end. rewrite <- sum_minus. termwise v _. right.
  pose proof (seen_le G s v) as Le. rewrite E in Le. unfold floor_gain, floor_loss, all. set (c := seen G s v) in *.
  replace (Z.max 0 _) with (Z.of_nat (r - c)) by lia. replace (Z.of_nat r - _)%Z with (Z.of_nat c) by lia.
  rewrite Z.add_0_l, mult_IZR, <- !pow_IZR, minus_IZR, !mult_IZR, minus_IZR, <- !INR_IZR_INZ. f_equal.
  set (d := INR (length (neighbourhood G v))).
  replace (1 - IZR p / IZR q * d) with ((IZR q - IZR p * d) * / IZR q) by (field; lra).
  replace (IZR p / IZR q * _) with (IZR p * (INR (length V) - d) * / IZR q) by lra.
  replace (IZR q ^ r) with (IZR q ^ (r - c) * IZR q ^ c) by (rewrite <- pow_add; f_equal; lia).
  rewrite !Rpow_mult_distr, !pow_inv, Rinv_mult. ring.
Qed.
End Extreme.
