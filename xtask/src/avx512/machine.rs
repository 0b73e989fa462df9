//! An Ice Lake with AVX-512 VNNI and IFMA, on Bochs. It boots Linux to run one program.
//!
//! The machine has one core, 2 GiB and no network, and is some hundred times slower than its
//! host. It boots from a CD image that holds the program, and prints through its serial port.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

use crate::emulated::{apt_get, install};
use crate::shell::{self, output, root};

const PACKAGES: [&str; 8] = [
    "bochs",
    "bochs-term",
    "bochsbios",
    "vgabios",
    "busybox-static",
    "genisoimage",
    "isolinux",
    "syslinux-common",
];

/// A boot takes seconds on an idle host.
const BOOT_LIMIT: Duration = Duration::from_secs(30 * 60);

const BOCHSRC: &str = "\
memory: guest=2048, host=2048
cpu: model=corei7_icelake_u, count=1, ips=100000000, reset_on_triple_fault=0, ignore_bad_msrs=1
romimage: file=/usr/share/bochs/BIOS-bochs-latest, options=fastboot
vgaromimage: file=/usr/share/vgabios/vgabios.bin
ata0-master: type=cdrom, path=boot.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=serial
display_library: term
clock: sync=none
sound: driver=dummy
speaker: enabled=0
log: bochs.log
panic: action=fatal
info: action=ignore
";

const BOOT_LOADER: &str = concat!(
    "default linux\nlabel linux\nkernel vmlinuz\n",
    // A reboot is then a triple fault, which ends Bochs.
    "append initrd=initrd console=ttyS0,115200 loglevel=1 panic=-1 reboot=t",
    // Unless these features are hidden, Linux rejects Bochs's XSAVE layout and silently turns AVX off.
    " nopku clearcpuid=xsaves,xsavec,fsrm,pku",
    // The rest shortens the boot.
    " nokaslr mitigations=off cryptomgr.notests acpi=off noapic pci=off init_on_alloc=0",
    " lsm=capability rodata=off initcall_blacklist=tracer_init_tracefs,trace_eval_init,init_kprobes",
    ",ftrace_check_for_weak_functions,load_system_certificate_list,dh_init,jent_mod_init,init_ima",
    ",init_evm\n",
);

/// The first process. The variable spares the tests the plainer instruction sets, and the pause
/// lets the serial port drain.
const INIT: &str = "#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t devtmpfs dev /dev
export LPDEC_SIMD=avx512
echo @start
if grep -q avx512ifma /proc/cpuinfo; then /program ARGUMENTS 2>&1; else echo 'no IFMA'; false; fi
echo \"@exit $?\"
sleep 1
reboot -f
";

/// Packs `root/` with what a program needs to start, and then the CD image.
const PACK: &str = "set -e
mkdir root/bin root/dev root/proc root/tmp
chmod +x root/init
cp /bin/busybox root/bin
for name in libc.so.6 libm.so.6 libgcc_s.so.1; do cp -L --parents /lib/x86_64-linux-gnu/$name root; done
cp -L --parents /lib64/ld-linux-x86-64.so.2 root
(cd root && find . | busybox cpio -o -H newc >../iso/initrd)
cp /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 iso
genisoimage -quiet -o boot.iso -b isolinux.bin -c boot.cat -no-emul-boot -boot-load-size 4 -boot-info-table iso
";

/// Runs `program` there, and fails if it does. Its output is passed on as it comes, and returned.
pub(super) fn run(program: &Path, arguments: &[String]) -> Result<String> {
    ensure!(program.is_file(), "there is no program {}", program.display());
    install(&PACKAGES)?;
    let scratch = tempfile::tempdir()?;
    let folder: &Path = scratch.path();
    write_image(folder, program, arguments)?;
    fs::write(folder.join("bochsrc"), BOCHSRC)?;
    // Debian's Bochs starts in its debugger: continue, and quit when the machine stops.
    fs::write(folder.join("debugger"), "c\nq\n")?;
    File::create(folder.join("serial"))?;
    let serial = BufReader::new(File::open(folder.join("serial"))?);
    let mut command = Command::new("bochs-bin");
    command.args(["-q", "-f", "bochsrc", "-rc", "debugger"]).env("TERM", "vt100");
    command.current_dir(folder).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    let mut bochs: Child = command.spawn().context("cannot start bochs-bin")?;
    let printed: Result<String> = follow(&mut bochs, serial);
    bochs.kill()?;
    bochs.wait()?;
    printed.with_context(|| format!("{} failed on the emulated machine", program.display()))
}

fn write_image(folder: &Path, program: &Path, arguments: &[String]) -> Result<()> {
    let (files, image) = (folder.join("root"), folder.join("iso"));
    fs::create_dir(&files)?;
    fs::create_dir(&image)?;
    let quote = |argument: &String| format!("'{}'", argument.replace('\'', r"'\''"));
    let arguments: Vec<String> = arguments.iter().map(quote).collect();
    fs::write(files.join("init"), INIT.replace("ARGUMENTS", &arguments.join(" ")))?;
    fs::copy(program, files.join("program"))?;
    fs::copy(linux()?, image.join("vmlinuz"))?;
    fs::write(image.join("isolinux.cfg"), BOOT_LOADER)?;
    output(Command::new("sh").args(["-c", PACK]).current_dir(folder)).map(drop)
}

/// Debian's kernel for virtual machines. It is unpacked under `target/`, and not installed.
fn linux() -> Result<PathBuf> {
    const UNPACK: &str = "set -e
package=$(apt-cache depends linux-image-cloud-amd64 | awk '/Depends: linux-image/ { print $2 }')
apt-get download -qq $package
dpkg-deb --fsys-tarfile ./*.deb | tar -xO --wildcards './boot/vmlinuz-*' >vmlinuz";
    let folder: PathBuf = root().join("target/avx512");
    let kept: PathBuf = folder.join("vmlinuz");
    if !kept.exists() {
        apt_get(&["update"])?;
        fs::create_dir_all(&folder)?;
        let scratch = tempfile::tempdir_in(&folder)?;
        shell::run(Command::new("sh").args(["-c", UNPACK]).current_dir(&scratch))?;
        fs::rename(scratch.path().join("vmlinuz"), &kept)?;
    }
    Ok(kept)
}

/// Passes on what the machine prints between `@start` and `@exit`.
fn follow(bochs: &mut Child, mut serial: BufReader<File>) -> Result<String> {
    let (start, mut bytes) = (Instant::now(), Vec::new());
    let mut printed: Option<String> = None;
    loop {
        let has_stopped: bool = bochs.try_wait()?.is_some();
        serial.read_until(b'\n', &mut bytes)?;
        if !bytes.ends_with(b"\n") {
            ensure!(!has_stopped, "the machine stopped before the program ended");
            ensure!(printed.is_some() || start.elapsed() < BOOT_LIMIT, "the machine did not boot");
            std::thread::sleep(Duration::from_millis(100));
            continue;
        }
        let line: String = String::from_utf8_lossy(&bytes).replace('\r', "");
        bytes.clear();
        let Some(text) = &mut printed else {
            printed = line.ends_with("@start\n").then(String::new);
            continue;
        };
        let (part, status) = line.rsplit_once("@exit ").unwrap_or((&line, ""));
        print!("{part}");
        text.push_str(part);
        match status.trim_end() {
            "" => {}
            "0" => return Ok(std::mem::take(text)),
            code => bail!("its exit code is {code}"),
        }
    }
}
