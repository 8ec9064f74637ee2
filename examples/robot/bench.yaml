# A MoveIt planning scene: a bench with a divider, and a low shelf on a post above the arm's base.
allowed_collision_matrix:  # The arm stands on the bench.
  entry_names: [base, bench]
  entry_values: [[false, true], [true, false]]
world:
  collision_objects:
    - id: bench
      primitives: [{type: box, dimensions: [1.7, 1.6, 0.04]}]
      primitive_poses: [{position: [0.1, 0, -0.02], orientation: [0, 0, 0, 1]}]
    - id: divider
      primitives: [{type: box, dimensions: [0.45, 0.02, 0.34]}]
      primitive_poses: [{position: [0.7, 0, 0.17], orientation: [0, 0, 0, 1]}]
    - id: shelf
      primitives: [{type: box, dimensions: [0.6, 0.7, 0.03]}]
      primitive_poses: [{position: [0, 0, 0.565], orientation: [0, 0, 0, 1]}]
    - id: post
      primitives: [{type: cylinder, dimensions: [0.55, 0.03]}]  # Height, then radius.
      primitive_poses: [{position: [-0.03, 0.2, 0.275], orientation: [0, 0, 0, 1]}]
