# A MoveIt motion plan request that is possible: the arm lifts its hand over the divider.
start_state:
  joint_state:
    name: [turn, shoulder, elbow, wrist, roll]
    position: [-0.8, 1.1, 0.7, 1.3, 0]
goal_constraints:
  - joint_constraints:
      - {joint_name: turn, position: 0.7}
      - {joint_name: shoulder, position: 1.1}
      - {joint_name: elbow, position: 0.7}
      - {joint_name: wrist, position: 1.3}
      - {joint_name: roll, position: 1.5}
