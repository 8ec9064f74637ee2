<?xml version="1.0"?>
<!-- An arm of five joints. With all of them at 0 it points straight up. -->
<robot name="bench_arm">
  <link name="base">
    <collision>
      <origin xyz="0 0 0.05"/>
      <geometry><cylinder radius="0.1" length="0.1"/></geometry>
    </collision>
  </link>
  <link name="turret">
    <collision>
      <origin xyz="0 0 0.08"/>
      <geometry><sphere radius="0.075"/></geometry>
    </collision>
  </link>
  <link name="upper_arm">
    <collision>
      <origin xyz="0 0 0.2"/>
      <geometry><capsule radius="0.045" length="0.4"/></geometry>
    </collision>
  </link>
  <link name="forearm">
    <collision>
      <origin xyz="0 0 0.175"/>
      <geometry><capsule radius="0.035" length="0.35"/></geometry>
    </collision>
  </link>
  <link name="cuff">
    <collision>
      <origin xyz="0 0 0.05"/>
      <geometry><sphere radius="0.035"/></geometry>
    </collision>
  </link>
  <link name="hand">
    <collision>
      <origin xyz="0 0 0.04"/>
      <geometry><box size="0.04 0.1 0.08"/></geometry>
    </collision>
  </link>

  <joint name="turn" type="revolute">
    <parent link="base"/>
    <child link="turret"/>
    <origin xyz="0 0 0.1"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9" upper="2.9" effort="40" velocity="1.5"/>
  </joint>
  <joint name="shoulder" type="revolute">
    <parent link="turret"/>
    <child link="upper_arm"/>
    <origin xyz="0 0 0.1"/>
    <axis xyz="0 1 0"/>
    <limit lower="0" upper="1.7" effort="40" velocity="1.5"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/>
    <child link="forearm"/>
    <origin xyz="0 0 0.4"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.4" upper="2.4" effort="20" velocity="2"/>
  </joint>
  <joint name="wrist" type="revolute">
    <parent link="forearm"/>
    <child link="cuff"/>
    <origin xyz="0 0 0.35"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.8" upper="1.8" effort="5" velocity="3"/>
  </joint>
  <joint name="roll" type="continuous">
    <parent link="cuff"/>
    <child link="hand"/>
    <origin xyz="0 0 0.08"/>
    <axis xyz="0 0 1"/>
    <limit effort="5" velocity="3"/>
  </joint>
</robot>
