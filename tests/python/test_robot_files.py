"""What is read from a robot's files and what is refused, as `roadmap show --json` tells."""

import json
import struct
import subprocess
import unittest
from fractions import Fraction
from typing import Any

from support import PROGRAMS, scratch_folder

LIMIT = '<limit lower="-2" upper="2"/>'
BALL = '<sphere radius="0.1"/>'
# The joints are out of the tree's order. `left` and `right` are fingers, and the stand is raised.
URDF = f"""<robot name="r">
<link name="tool"><collision><origin xyz="+.5 0 1.E-3"/><geometry>{BALL}</geometry></collision>
  <visual><geometry><mesh filename="package://absent/look.dae"/></geometry></visual></link>
<link name="floor"/><link name="stand"/><link name="arm"/><link name="l"/><link name="r"/>
<joint name="left" type="prismatic"><parent link="tool"/><child link="l"/>{LIMIT}</joint>
<joint name="right" type="prismatic"><parent link="tool"/><child link="r"/>
  <mimic joint="left" multiplier="-1"/></joint>
<joint name="b" type="continuous"><parent link="arm"/><child link="tool"/></joint>
<joint name="a" type="revolute"><parent link="stand"/><child link="arm"/>{LIMIT}</joint>
<joint name="bolt" type="fixed"><parent link="floor"/><child link="stand"/>
  <origin xyz="0 0 0.9"/></joint>
</robot>"""
SRDF = """<robot name="r">
<group name="arm"><chain base_link="stand" tip_link="tool"/></group>
<group name="hand"><link name="l"/></group>
<group name="all"><group name="arm"/><group name="hand"/><group name="all"/></group>
<group_state name="home" group="arm"><joint name="a" value="1"/><joint name="b" value="2"/>
</group_state>
<disable_collisions link1="l" link2="r"/>
</robot>"""
BOX = "primitives: [{type: box, dimensions: [1, 2, 3]}], primitive_poses: [{position: [4, 5, 6]}]"
REQUEST = """start_state: {joint_state: {name: [a, b, left, bolt], position: [0, 0, 0.5, 7]}}
goal_constraints:
- joint_constraints: [{joint_name: b, position: 2}, {joint_name: a, position: 1}]
"""
DAE = """<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.5"/><up_axis>Z_UP</up_axis></asset>
<library_geometries><geometry id="g"><mesh><source id="p">
<float_array id="n" count="9">0 0 0 2 0 0 0 0 0.5</float_array>
<technique_common><accessor source="#n" count="3" stride="3"><param name="X" type="float"/>
<param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node id="o"><translate>0 4 0</translate>
<instance_geometry url="#g"/></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>"""


def world_of(*objects: str) -> str:
    return "world:\n  collision_objects:\n" + "".join(f"  - {{{one}}}\n" for one in objects)


def values(items: list[dict[str, str]]) -> dict[str, str]:
    return {item["joint"]: item["value"] for item in items}


def pairs(items: list[dict[str, str]]) -> set[str]:
    return {f"{item['first']}:{item['second']}" for item in items}


class Files(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = scratch_folder(self)

    def show(self, *flags: str, **files: str | bytes) -> subprocess.CompletedProcess[str]:
        words = []
        files.setdefault("urdf", URDF)
        for flag, contents in files.items():
            path = self.folder / f"r.{flag}"
            path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
            words.append(str(path) if flag == "urdf" else f"--{flag}={path}")
        command = [str(PROGRAMS / "roadmap"), "show", "--json", *words, *flags]
        return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=60)

    def read(self, *flags: str, **files: str | bytes) -> Any:
        run = self.show(*flags, **files)
        self.assertEqual(run.returncode, 0, run.stderr)
        return json.loads(run.stdout)

    def refused(self, pattern: str, *flags: str, **files: str | bytes) -> None:
        with self.subTest(pattern):
            run = self.show(*flags, **files)
            self.assertEqual(run.returncode, 2, run.stderr)
            self.assertRegex(run.stderr, pattern)


class Urdf(Files):
    def test_keeps_decimals_and_puts_the_joints_in_the_order_of_the_tree(self) -> None:
        robot = self.read()["robot"]
        names = [joint["name"] for joint in robot["joints"]]
        self.assertEqual(names, ["bolt", "a", "b", "left", "right"])
        self.assertEqual(robot["joints"][4]["mimic"]["multiplier"], "-1")
        (shape,) = sum((link["shapes"] for link in robot["links"]), [])
        self.assertEqual(shape["pose"]["position"], ["0.5", "0", "1e-3"])
        windows = URDF.replace("\n", "\r\n").encode("utf-16")
        self.assertEqual(self.read(urdf=windows)["robot"], robot)

    def test_refuses_by_name_and_line(self) -> None:
        for pattern, old, new in (
            ("line 2: <cone> is no known shape", BALL, "<cone/>"),
            ("one shape", BALL, BALL * 2),
            ("radius is '0,1'", "0.1", "0,1"),
            ("radius is 'nan'", "0.1", "nan"),
            (r"'\$\{r\}' is an expression of xacro; expand", "0.1", "${r}"),
            ("<xacro:leg> is a macro", "</robot>", "<xacro:leg/></robot>"),
            ("entities", "<robot ", '<!DOCTYPE robot [<!ENTITY a "&a;&a;">]><robot '),
            ("<colision> would be lost", "collision>", "colision>"),
            ("no attribute 'xzy'", "xyz=", "xzy="),
            ("joint b is of type 'floating'", "continuous", "floating"),
            ("joint left has no range", LIMIT, ""),
            ("names the link leg", '<child link="arm"/>', '<child link="leg"/>'),
            ("child of two joints", '<child link="r"/>', '<child link="l"/>'),
            ("these are: floor, spare", "</robot>", '<link name="spare"/></robot>'),
            ("no XML", "</robot>", ""),
        ):
            self.refused(pattern, urdf=URDF.replace(old, new))


class Meshes(Files):
    def with_mesh(self, address: str) -> str:
        return URDF.replace(BALL, f'<mesh filename="{address}" scale="2 2 2"/>')

    def vertices(self, address: str, *flags: str) -> list[Fraction]:
        links = self.read(*flags, urdf=self.with_mesh(address))["robot"]["links"]
        (shape,) = sum((link["shapes"] for link in links), [])
        self.assertEqual(shape["scale"], ["2"] * 3)
        return [Fraction(number) for number in shape["vertices"]]

    def test_reads_each_kind_exactly(self) -> None:
        corners = ["0 0 0", "1 0 0", "0 0.1234567890123 0", "1 0 0"]
        exact = [Fraction(word) for word in " ".join(corners[:3]).split()]
        obj = "".join(f"v {corner}\nvn 9 9 9\n" for corner in corners)
        (self.folder / "m.obj").write_text(obj)
        self.assertEqual(self.vertices("m.obj"), exact)
        stl = "solid m\n" + "".join(f" vertex {corner}\n" for corner in corners)
        (self.folder / "m.STL").write_text(stl + "endsolid m\n")
        self.assertEqual(self.vertices(f"file://{self.folder}/m.STL"), exact)
        floats = struct.pack("<9f", *exact)
        binary = b"solid".ljust(80) + struct.pack("<I3f", 1, 9, 9, 9) + floats + b"\0\0"
        (self.folder / "b.stl").write_bytes(binary)
        self.assertEqual(self.vertices("b.stl"), list(struct.unpack("<9f", floats)))
        (self.folder / "m.dae").write_text(DAE)
        self.assertEqual(self.vertices("m.dae"), [0, 2, 0, 1, 2, 0, 0, 2, 0.25])
        for name, cut in (("b.stl", binary[:-9]), ("m.stl", stl.encode()), ("m.dae", b"<COLLADA")):
            (self.folder / name).write_bytes(cut)
            self.refused(f"{name}.*damaged", urdf=self.with_mesh(name))

    def test_finds_packages_and_names_what_it_lacks(self) -> None:
        (self.folder / "parts").mkdir()
        (self.folder / "parts/m.obj").write_text("v 1 2 3")
        self.assertEqual(self.vertices("package://parts/m.obj"), [1, 2, 3])
        self.assertEqual(self.vertices(f"package://{self.folder.name}/parts/m.obj"), [1, 2, 3])
        named = f"--package=kit={self.folder}/parts"
        self.assertEqual(self.vertices("package://kit/m.obj", named), [1, 2, 3])
        lacking = self.with_mesh("package://kit/m.obj")
        self.refused("package://kit/m.obj is missing.*--package kit=", urdf=lacking)
        self.refused("other.stl is missing", urdf=self.with_mesh("other.stl"))


class Scenes(Files):
    def test_reads_the_message_as_ros_prints_it(self) -> None:
        world = self.read(
            world="""link_padding: [{link_name: arm, padding: 0.0}]
robot_state:
  multi_dof_joint_state: {transforms: [{translation: [0, 0, 0], rotation: [0, 0, 0, 1]}]}
  attached_collision_objects:
  - {link_name: tool, touch_links: [l], object: {id: cup, meshes: [{vertices: [[1, 2, 3]]}],
     mesh_poses: [&here {position: {x: 7, y: 8, z: 9}, orientation: {w: 1, x: 0, y: 0, z: 2}}]}}
world:
  octomap: {origin: *here, octomap: {binary: false, resolution: 0.0, data: []}}
  collision_objects:
  - &can {id: can, header: {frame_id: stand}, operation: "\\0", planes: [],
          primitives: [{type: 3, dimensions: [0.3, 0.05]}], primitive_poses: [*here]}
  - {<<: *can, id: tin, header: {frame_id: /world}}
allowed_collision_matrix:
  entry_names: [can, arm]
  entry_values: [{enabled: [false, false]}, {enabled: [false, false]}]
  default_entry_names: [can, l]
  default_entry_values: [true, false]
---
"""
        )["world"]
        can, tin = world["objects"]
        self.assertEqual(
            [can["pose"]["position"], tin["pose"]["position"]], [["0", "0", "0.9"], []]
        )
        shape = tin["shapes"][0]
        self.assertEqual((shape["length"], shape["radius"]), ("0.3", "0.05"))
        self.assertEqual(shape["pose"]["quaternion"], ["0", "0", "2", "1"])
        self.assertEqual(world["attached"][0]["object"]["shapes"][0]["vertices"], ["1", "2", "3"])
        others = ("cup", "floor", "r", "stand", "tin", "tool")
        self.assertEqual(pairs(world["exempt"]), {f"can:{other}" for other in others})

    def test_skips_no_obstacle(self) -> None:
        box = f"id: crate, {BOX}"
        for pattern, world in (
            ("line 3: crate has the unknown shape 'cone'", world_of(box.replace("box", "cone"))),
            ("crate has a plane", world_of(box + ", planes: [{coef: [0, 0, 1, 0]}]")),
            ("an octomap cannot be read", "world: {octomap: {octomap: {data: [1]}}}"),
            ("an octomap cannot be read", "world: {octomap: room.bt}"),
            ("no key 'colision_objects'", world_of(box).replace("coll", "col")),
            ("no key 'start_state'", REQUEST.partition("\n")[0]),
            ("'world' comes twice", world_of(box) * 2),
            ("second document", world_of(box) + "---\n" + world_of(box)),
            ("named crate too", world_of(box, box)),
            ("crate has no shape", world_of("id: crate")),
            ("as many primitive_poses", world_of(box.replace("{position: [4, 5, 6]}", ""))),
            (r"dimensions as \[x, y, z\]", world_of(box.replace("1, 2, 3", "1, 2"))),
            ("quaternion of zeros", world_of(box.replace("6]", "6], orientation: [0, 0, 0, 0]"))),
            ("frame 'tool', which is unknown or", world_of(box + ", header: {frame_id: tool}")),
            ("not 'add'", world_of(box + ", operation: remove")),
            ("use --margin", "link_padding: [{link_name: arm, padding: 0.01}]"),
            ("no YAML", "world: [1, 2"),
            ("not with tabs", world_of(box).replace("  ", "\t")),
            ("no YAML", ""),
        ):
            self.refused(pattern, world=world)

    def test_bounds_aliases_and_depth(self) -> None:
        levels = [f"- &n{i + 1} [{', '.join([f'*n{i}'] * 9)}]\n" for i in range(30)]
        self.refused("aliases expand", world="name:\n- &n0 x\n" + "".join(levels))
        self.refused("inside its own anchor", world="world: &w {collision_objects: [*w]}")
        self.refused("nested", world="name: " + "[" * 100 + "]" * 100)


class Requests(Files):
    def test_a_group_or_a_lock_chooses_the_joints(self) -> None:
        cases: list[tuple[tuple[str, ...], dict[str, str]]] = [
            ((), {"srdf": SRDF, "request": REQUEST}),
            ((), {"srdf": SRDF, "request": REQUEST + "group_name: arm"}),
            (("--lock=left=0.5", "--from=0,0", "--to=b=2, a=1"), {}),
            (("--group=all", "--lock=left=.5", "--from=[0 0]", "--to=home"), {"srdf": SRDF}),
        ]
        for flags, files in cases:
            task = self.read(*flags, **files)
            self.assertEqual(task["request"]["moving"], ["a", "b"])
            self.assertEqual(values(task["request"]["start"]), {"a": "0", "b": "0"})
            self.assertEqual(values(task["request"]["goal"]), {"a": "1", "b": "2"})
            self.assertEqual(values(task["locked"]), {"left": "0.5"})

    def test_reads_exemptions_and_what_the_start_holds(self) -> None:
        held = f"attached_collision_objects: [{{link_name: l, object: {{id: 'a:b', {BOX}}}}}], "
        request = REQUEST.replace("{joint_state", "{" + held + "joint_state")
        task = self.read("--allow=a:b:arm", srdf=SRDF, request=request)
        self.assertEqual(task["world"]["attached"][0]["link"], "l")
        self.assertEqual(task["world"]["exempt"], [{"first": "a:b", "second": "arm"}])
        self.assertEqual(pairs(task["robot"]["exempt"]), {"l:r"})

    def test_refuses_what_it_would_have_to_guess(self) -> None:
        self.refused("goal lacks joint left.*--lock left=", request=REQUEST)
        self.refused("left stands at 5, past", srdf=SRDF, request=REQUEST.replace("0.5", "5"))
        for pattern, request in (
            ("start lacks joint b", REQUEST.replace("[a, b,", "[a, right,")),
            ("has no joint c;", REQUEST.replace("name: b", "name: c")),
            ("Cartesian goal", REQUEST + "  position_constraints: [{link_name: tool}]"),
            ("path_constraints", REQUEST + "path_constraints: {joint_constraints: [{weight: 1}]}"),
            ("second goal", REQUEST + "- joint_constraints: []"),
            ("goal moves [ab], which is not in the group hand", REQUEST + "group_name: hand"),
        ):
            with_finger = request.replace("1}]\n", "1}, {joint_name: left, position: 1}]\n")
            self.refused(pattern, srdf=SRDF, request=with_finger)
        self.refused("one for each of a, b, left", "--from=0,0", "--to=1,1,1")
        self.refused("states: home", "--from=away", "--to=home", srdf=SRDF)
        self.refused("groups: all, arm, hand", "--group=leg", srdf=SRDF)
        self.refused("right is no joint that can be set", "--lock=right=0")
        self.refused("'arm:leg' as NAME:NAME", "--allow=arm:leg")
